import { memoizeByText } from '../../collections';
import { JavaRegexScanner, RegexRejected, RegexUnreadable } from './java-regex-scanner';
import {
  ANY_CHARACTER,
  complement,
  inBothCases,
  LINE_ENDS,
  oneOf,
  only,
  sequence,
  type CharacterSet,
  type Pattern,
} from './pattern';

/** With neither field, the regex holds something that we cannot evaluate. */
export interface JavaRegex {
  pattern?: Pattern;
  /** Why java.util.regex rejects it. */
  error?: string;
}

const MAX_GROUP_DEPTH = 100;

export const readJavaRegex = memoizeByText((source): JavaRegex => {
  const reading = readPlainJavaRegex(source);
  if (!source.includes('\\\\') && !source.includes('\\"')) return reading;
  // Whether Apigee unescapes a string first is undocumented, so only what holds either way counts.
  return readPlainJavaRegex(source.replace(/\\([\\"])/g, '$1')).error === undefined ? {} : { error: reading.error };
});

/** The regex exactly as java.util.regex would be given it. */
export function readPlainJavaRegex(source: string): JavaRegex {
  const parser = new JavaRegexParser(source);
  try {
    const pattern = parser.parse();
    return parser.evaluable ? { pattern } : {};
  } catch (error) {
    if (error instanceof RegexRejected) return { error: error.message };
    if (error instanceof RegexUnreadable) return {};
    throw error;
  }
}

class JavaRegexParser extends JavaRegexScanner {
  private ignoreCase = false;
  private dotAll = false;
  private depth = 0;

  parse(): Pattern {
    const pattern = this.choice();
    if (!this.atEnd()) throw new RegexRejected('a ")" closes nothing');
    return pattern;
  }

  private choice(): Pattern {
    const parts = [this.sequence()];
    while (this.take(/\|/y)) parts.push(this.sequence());
    return { kind: 'choice', parts };
  }

  private sequence(): Pattern {
    const parts: Pattern[] = [];
    while (!this.atEnd() && !this.sees(/[|)]/y)) {
      const atom = this.atom();
      if (atom) parts.push(this.quantified(atom));
    }
    return sequence(parts);
  }

  /** Undefined for a group that only sets flags. */
  private atom(): Pattern | undefined {
    const dangling = this.take(/[*+?]/y)?.[0];
    if (dangling !== undefined) throw new RegexRejected(`"${dangling}" has nothing before it to repeat`);
    // Java lets a count repeat nothing, with effects that differ between its versions.
    if (this.sees(/\{/y)) return this.markUnsupported();
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return oneOf(this.characterClass());
    if (this.take(/\./y)) return oneOf(this.dotAll ? ANY_CHARACTER : complement(LINE_ENDS));
    if (this.take(/\^|\\A/y)) return { kind: 'start' };
    if (this.take(/\$|\\[zZ]/y)) return { kind: 'end' };
    if (this.take(/\\(?:b\{g\}|[1-9bBGRX]|k<\w+>)/y)) return this.markUnsupported();
    return oneOf(this.cased(this.member()));
  }

  private markUnsupported(): Pattern {
    this.evaluable = false;
    return sequence([]);
  }

  private cased(member: string | CharacterSet): CharacterSet {
    const set = typeof member === 'string' ? only(member) : member;
    return this.ignoreCase ? inBothCases(set) : set;
  }

  private quantified(part: Pattern): Pattern {
    const bounds = this.bounds();
    if (!bounds) return part;
    if (this.take(/[?+]/y)?.[0] === '+') this.markUnsupported();
    // Java stops repeating once a round matches nothing, which differs from the textbook where anchors are involved.
    if (bounds[0] > 1 && hasAnchor(part)) this.markUnsupported();
    return { kind: 'repeat', part, min: bounds[0], max: bounds[1] };
  }

  private bounds(): [min: number, max: number] | undefined {
    const sign = this.take(/[*+?]/y)?.[0];
    if (sign !== undefined) return [sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity];
    if (!this.sees(/\{/y)) return undefined;
    const [, min, comma, max] = this.take(/\{(\d+)(,(\d*))?\}/y) ?? [];
    if (min === undefined) throw new RegexRejected('"{" must start a count such as {2,5}; write "\\{" for a brace');
    if (max && Number(max) < Number(min)) throw new RegexRejected(`the count {${min},${max}} runs backwards`);
    if (comma === undefined) return [Number(min), Number(min)];
    return [Number(min), max ? Number(max) : Infinity];
  }

  private group(): Pattern | undefined {
    const outer = [this.ignoreCase, this.dotAll] as const;
    if (this.take(/\?(?:[=!>]|<[=!])/y)) this.markUnsupported();
    else if (!this.take(/\?<[A-Za-z][A-Za-z\d]*>/y) && this.sees(/\?/y) && this.flags() === ')') return undefined;
    if (++this.depth > MAX_GROUP_DEPTH) throw new RegexUnreadable();
    const inner = this.choice();
    this.depth--;
    if (!this.take(/\)/y)) throw new RegexRejected('a "(" is never closed');
    [this.ignoreCase, this.dotAll] = outer;
    return inner;
  }

  /** Returns what ends the flags: `)` or `:`. */
  private flags(): string {
    // Comments mode changes how everything after it is read.
    if (this.sees(/\?[a-zU]*x/y)) throw new RegexUnreadable();
    const [, on = '', off = '', terminator] = this.take(/\?([idmsucU]*)(?:-([idmsucUx]*))?([:)])/y) ?? [];
    if (terminator === undefined) throw new RegexRejected('"(?" starts no kind of group that Java knows');
    this.ignoreCase = !off.includes('i') && (on.includes('i') || this.ignoreCase);
    this.dotAll = !off.includes('s') && (on.includes('s') || this.dotAll);
    if (/[^is]/.test(on)) this.markUnsupported();
    return terminator;
  }

  private characterClass(): CharacterSet {
    const negated = this.take(/\^/y) !== undefined;
    const members: CharacterSet[] = [];
    // A "]" that comes first is a member.
    while (members.length === 0 || !this.take(/\]/y)) {
      if (this.atEnd()) throw new RegexRejected('a "[" is never closed');
      if (this.sees(/\[|&&/y)) throw new RegexUnreadable();
      members.push(this.cased(this.classRange()));
    }
    return negated ? complement(members.flat()) : members.flat();
  }

  private classRange(): string | CharacterSet {
    if (this.sees(/\\v-/y)) throw new RegexUnreadable();
    const first = this.member();
    if (typeof first !== 'string' || !this.take(/-(?=[^[\]])/y)) return first;
    if (this.sees(/\\v/y)) throw new RegexUnreadable();
    const last = this.member();
    const [from, to] = [first.codePointAt(0) ?? 0, typeof last === 'string' ? (last.codePointAt(0) ?? 0) : -1];
    if (to < from)
      throw new RegexRejected(`the range that starts at "${first}" has no valid end; write "\\-" for a hyphen`);
    return [[from, to]];
  }
}

function hasAnchor(pattern: Pattern): boolean {
  if (pattern.kind === 'repeat') return hasAnchor(pattern.part);
  return 'parts' in pattern ? pattern.parts.some(hasAnchor) : pattern.kind !== 'set';
}
