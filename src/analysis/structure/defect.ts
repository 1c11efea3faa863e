import type { SourceFile } from '../../bundle/model';
import type { Edit, Range } from '../../text/range';
import type { Category } from '../../types';
import type { XmlNode } from './nodes';

/** Something that an XSD or a constraint finds wrong, put into words. */
export interface Defect {
  /** The rule that reports it. */
  rule: string;
  file: SourceFile;
  range: Range;
  message: string;
  suggestion?: string;
  edits?: Edit[];
  choices?: { title: string; edits: Edit[] }[];
  fix?: Edit[];
  category?: Category;
  isUnsure?: boolean;
  harmless?: string;
  /** The value that is wrong, which the build may replace. */
  value?: string;
  formerly?: { rule: string }[];
  node: XmlNode;
}

/** A violation of an XSD, with what is needed to tell when a constraint reports the same mistake. */
export interface Mismatch extends Omit<Defect, 'rule' | 'file'> {
  kind: 'misspelt' | 'misplaced' | 'unknown' | 'repeated' | 'stray-text' | 'missing' | 'value';
  /** What is missing, or what a misspelt or misplaced node was meant to be: `Name` or `@name`. */
  intended?: string;
  /** The name of the element in which a misplaced one belongs. */
  home?: string;
}
