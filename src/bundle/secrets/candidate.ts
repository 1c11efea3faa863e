import type { Range } from '../../text/range';

export interface Secret extends Range {
  /** What a finding calls it. Undefined for one that is too doubtful to report, though worth hiding. */
  label?: string;
  /** The same text elsewhere in the file stays readable. */
  onlyHere?: boolean;
}

/** A text that may be a secret, with the name that it stands under. */
export interface Candidate extends Range {
  name: string;
  /**
   * How much its place says.
   * - `credential`: a caller's header or parameter must equal it, or only a secret can stand there.
   * - `setting`: it is the value of a header, parameter, variable or element.
   * - `text`: it stands in a URL, a payload or code.
   * - `hint`: it may well be something else, so only its looks can make it a secret.
   * - `stray`: Apigee would not use it there, so it is hidden and never reported.
   */
  place: 'credential' | 'setting' | 'text' | 'hint' | 'stray';
}

/** The range of the first capture group that matched, counting from the group `from`. */
export function groupRange({ indices }: RegExpExecArray, from = 1, offset = 0): Range {
  const [start = 0, end = 0] = indices?.slice(from).find(Boolean) ?? [];
  return { start: offset + start, end: offset + end };
}
