import type { SourceFile } from '../../bundle/model';
import type { Edit, Range } from '../../text/range';

export type SymbolKind = 'policy' | 'target' | 'resource' | 'shared-flow' | 'variable';

/** One place where a bundle writes the name of something. */
export interface Mention {
  kind: SymbolKind;
  name: string;
  file: SourceFile;
  /** Empty for a definition that is a file and has no name in it. */
  range: Range;
  /** A label repeats the name, as a DisplayName does; an embedded name is part of a variable's, as in `jwt.<policy>.valid`. */
  role: 'definition' | 'reference' | 'label' | 'embedded';
  /** The start of the name that another element supplies, as a VariablePrefix does. */
  impliedPrefix?: string;
}

export interface FileEdit {
  file: SourceFile;
  edit: Edit;
}

export interface FileMove {
  from: string;
  to: string;
}
