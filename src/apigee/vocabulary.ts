// What the XSDs declare, as worked out at build time. It serves messages and analyses; libxml2 judges validity.
import { vocabulary } from '#vocabulary';
import { getOrCreate, memoizeByObject, memoizeByText } from '../collections';
import type { Category, Profile } from '../types';
import type { Constraint } from './constraint';

/** An element or attribute in its place. The marks come from the `lint:` attributes of the XSD. */
export interface Declaration {
  shape: string;
  summary?: string;
  /** The XSD itself demands it, or limits it to one. */
  required?: true;
  single?: true;
  /** Google calls it required, or allows only one, where the XSD cannot or should not say so. */
  expected?: true;
  once?: true;
  /** Only this platform has it. With `secondHand` no Google page says so; with `elsewhere` the other passes over it. */
  platform?: Profile;
  secondHand?: true;
  elsewhere?: 'ignored';
  retired?: true;
  /** What follows from its absence. */
  without?: string;
  /** The category of a finding that it is misspelt or misplaced. */
  category?: Category;
  /** Names that people write for it, joined by spaces. */
  mistakenAs?: string;
  /** Values for an editor to offer where the XSD allows any, joined by spaces. */
  commonValues?: string;
  /** The attribute's value is the name of one of the bundle's targets. */
  namesTarget?: true;
}

/** What an XSD type allows. */
export interface Shape {
  children: ReadonlyMap<string, Declaration>;
  attributes: ReadonlyMap<string, Declaration>;
  /** It may hold text, or with `open` any XML. */
  text?: true;
  open?: true;
  /** The type of `schemas/common/values.xsd` that its text has, such as Template or VariableName. */
  kind?: string;
  /** Not every text is valid; `values` or `expects` says which. */
  restricted?: true;
  values?: string[];
  expects?: string;
  constraints?: Constraint[];
  oncePerPath?: Record<'request' | 'response', string>;
}

type StoredShape = Omit<Shape, 'children' | 'attributes'> &
  Partial<Record<'children' | 'attributes', Record<string, Declaration>>>;

/** The root elements that have a schema. */
export const rootDeclarations: ReadonlyMap<string, Declaration> = new Map(
  Object.entries(vocabulary.roots as Record<string, Declaration>),
);

function readEntry(key: string): unknown {
  const { index, lines } = vocabulary;
  const at = index.indexOf(`\n${key}=`);
  if (at === -1) throw new Error(`the vocabulary lacks the ${key}`);
  const start = Number(index.slice(index.indexOf('=', at) + 1, index.indexOf('\n', at + 1)));
  return JSON.parse(lines.toString('utf8', start, lines.indexOf('\n', start)));
}

const readDefinition = memoizeByText((key) => readEntry(key) as { xsd: string; uses: string[] });

const readShape = memoizeByText((id): Shape => {
  const stored = readEntry(`shape ${id}`) as StoredShape;
  const { text, open, kind, restricted, values, expects, constraints, oncePerPath } = stored;
  const children = new Map(Object.entries(stored.children ?? {}));
  const attributes = new Map(Object.entries(stored.attributes ?? {}));
  // Every shape gets every field, since objects of one layout are quicker to read.
  return { children, attributes, text, open, kind, restricted, values, expects, constraints, oncePerPath };
});

export const shapeOf = memoizeByObject(({ shape }: Declaration): Shape => readShape(shape));

export interface FoundDeclaration {
  declaration: Declaration;
  /** The names of the elements on the way to it. */
  path: string[];
}

/** The declarations of an element below `start`, nearest first. */
export function findBelow(start: Declaration, name: string): FoundDeclaration[] {
  return declarationsBelow(shapeOf(start)).get(name) ?? [];
}

const declarationsBelow = memoizeByObject((start: Shape) => {
  const found = new Map<string, FoundDeclaration[]>();
  const seen = new Set<Shape>();
  const pending = [{ shape: start, path: [] as string[] }];
  for (const { shape, path } of pending) {
    for (const [name, declaration] of shape.children) {
      getOrCreate(found, name, (): FoundDeclaration[] => []).push({ declaration, path });
      const inner = shapeOf(declaration);
      if (!seen.has(inner)) pending.push({ shape: inner, path: [...path, name] });
      seen.add(inner);
    }
  }
  return found;
});

/** The definitions of these types and of all that they use, as XSD text. */
export function definitionsFor(typeNames: Iterable<string>): string {
  const keys = new Set(Array.from(typeNames, (name) => `type ${name}`));
  let text = '';
  for (const key of keys) {
    const { xsd, uses } = readDefinition(key);
    text += xsd;
    for (const used of uses) keys.add(used);
  }
  return text;
}

export function isNeeded(declaration: Declaration | undefined): boolean {
  return declaration?.required === true || declaration?.expected === true;
}

export function isSingle({ single, once }: Declaration): boolean {
  return single === true || once === true;
}
