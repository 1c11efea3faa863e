import type { Category, Profile } from '../types';

/** For each path: present, absent, `filled`, or a regex for its whole text. */
export type Tests = Record<string, boolean | string>;

/** Something that an XSD cannot say. The fields are described in `schemas/constraints.schema.json`. */
export interface Constraint {
  at?: string;
  when?: Tests;
  unless?: Tests;

  needs?: string | string[];
  needsValue?: string | string[];
  forbid?: true;
  exclusive?: string[];
  unique?: true;
  matches?: string;
  rejects?: string;
  atMost?: number;
  ignoreCase?: true;
  expects?: string;
  format?:
    'url' | 'json-path' | 'xpath-prefixes' | 'java-regex' | 'condition' | 'ip-address' | 'key-set' | 'media-type';
  schemaValue?: true;
  namesPolicy?: string[];
  accept?: true;

  error?: string | true;
  platform?: Profile;
  unsure?: true;
  sureFor?: string[];
  caseOnlyWarns?: true;
  harmless?: string;
  harmfulOnX?: true;
  rule?: string;
  category?: Category;
  formerRule?: string;
  effect?: string;
  message?: string;
}
