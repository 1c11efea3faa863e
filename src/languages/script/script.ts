import type { Range } from '../../text/range';
import type { GlobalNames } from './global-names';
import type { CodeMistake } from './mistakes';
import type { FormUse } from './syntax-forms';

/** A variable's name in a script. With `isPrefix` the script adds to it. */
export interface ScriptName extends Range {
  name: string;
  isPrefix: boolean;
}

export interface ScriptCode extends GlobalNames {
  forms: FormUse[];
  mistakes: CodeMistake[];
  badRegexes: (Range & { problem: string })[];
  /** The strings and keys from which it may take the name of a flow variable to set. */
  strings: Set<string>;
  /** The text, if it is a library. */
  library: string | undefined;
}

/** What a script does with flow variables. Scripts are read, never run. */
export interface ScriptFacts {
  reads: ScriptName[];
  writes: ScriptName[];
  /** It may set variables other than `writes`. */
  opaque: boolean;
  /** It may change a message through the object model, as in `request.headers`. */
  editsMessages?: boolean;
  /** What JavaScript that could be parsed holds. */
  code?: ScriptCode;
  syntaxError?: { range: Range; message: string };
  /** Why it could not be judged. */
  unchecked?: string;
}

export const UNREADABLE_SCRIPT: ScriptFacts = { reads: [], writes: [], opaque: true };
