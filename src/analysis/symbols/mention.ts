import type { SourceFile } from '../../bundle/model';
import type { Range } from '../../text/range';

export type SymbolKind = 'policy' | 'target' | 'resource' | 'shared-flow' | 'variable';

/** One place where a bundle writes the name of something. */
export interface Mention {
  kind: SymbolKind;
  name: string;
  file: SourceFile;
  /** Empty for a definition that is a file and has no name in it. */
  range: Range;
  /** A label repeats the name for people or for Apigee's editor. An embedded name is part of a variable's. */
  role: 'definition' | 'reference' | 'label' | 'embedded';
  /** The start of the name, where another element gives it and the range lacks it. */
  unwritten?: string;
}
