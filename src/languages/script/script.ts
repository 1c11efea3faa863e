import type { Range } from '../../text/range';

/** A variable's name in a script. With `isPrefix` the script adds to it. */
export interface ScriptName extends Range {
  name: string;
  isPrefix: boolean;
}

/** What a script does with flow variables. Scripts are read, never run. */
export interface ScriptFacts {
  reads: ScriptName[];
  writes: ScriptName[];
  /** It may set variables other than `writes`. */
  opaque: boolean;
  /** It may change a message through the object model, as in `request.headers`. */
  editsMessages?: boolean;
  syntaxError?: { range: Range; message: string };
  /** Why it could not be judged. */
  unchecked?: string;
}

export const UNREADABLE_SCRIPT: ScriptFacts = { reads: [], writes: [], opaque: true };
