import { faultNames, raisersOf } from '../../apigee/faults';
import { groupBy, memoizeByObject, memoizeByText, unique } from '../../collections';
import { satisfies, type Matcher } from '../../languages/condition/matcher';
import type { Automaton } from '../../languages/patterns/automaton';
import { closest, normaliseName } from '../../text/similar';

const namesMatchingPattern = memoizeByObject((automaton: Automaton) =>
  faultNames.filter((name) => automaton.matches(name)),
);

export function cataloguedNamesMatching(matcher: Matcher): readonly string[] {
  if (typeof matcher !== 'string') return namesMatchingPattern(matcher);
  return raisersOf(matcher).length > 0 ? [matcher] : [];
}

/** The catalogue's fault names, and those that the configuration adds. */
export class KnownNames {
  readonly all: readonly string[];
  private joined: string | undefined;
  private byLowerCase: Map<string, string[]> | undefined;

  constructor(
    private readonly configured: readonly string[],
    private readonly catalogued: readonly string[] = faultNames,
  ) {
    this.all = unique([...catalogued, ...configured]);
  }

  /** The same, with only these names of the catalogue. */
  narrowedTo(names: readonly string[]): KnownNames {
    return new KnownNames(this.configured, names);
  }

  isConfigured(matcher: Matcher): boolean {
    return this.configured.some((name) => satisfies(matcher, name));
  }

  has(matcher: Matcher): boolean {
    return (
      cataloguedNamesMatching(matcher).some((name) => this.catalogued.includes(name)) || this.isConfigured(matcher)
    );
  }

  /** A name so close that `text` must be a typo for it. */
  typoOf(text: string): string | undefined {
    return closest(text, this.all, text.length < 8 ? 1 : 2);
  }

  /** The names that differ from `text` at most in case. */
  spellingsOf(text: string): readonly string[] {
    this.byLowerCase ??= groupBy(this.all, (name) => name.toLowerCase());
    return this.byLowerCase.get(text.toLowerCase()) ?? [];
  }

  /** The parts of names that differ from `word`, which must hold only name characters, at most in case. */
  partsSpelledLike(word: string): string[] {
    this.joined ??= this.all.join(' ');
    return unique(this.joined.match(new RegExp(word, 'gi')) ?? []);
  }

  /** The best guess at what `text` was meant to be. `preferred` names win over closer ones. */
  guess(text: string, preferred: readonly string[]): string | undefined {
    const { normalised, words } = formsOf(text);
    const resembles = (name: string): boolean => {
      const other = formsOf(name);
      return other.words === words || (normalised.length >= SHORTEST_PART && other.normalised.includes(normalised));
    };
    return (
      closest(text, preferred) ??
      this.typoOf(text) ??
      preferred.find(resembles) ??
      closest(text, this.all) ??
      this.all.find(resembles)
    );
  }
}

/** A shorter text is part of too many names to point at one. */
const SHORTEST_PART = 8;

const formsOf = memoizeByText((name) => ({
  normalised: normaliseName(name),
  words: name
    .split(/[_-]|(?<=[a-z])(?=[A-Z])/)
    .map(normaliseName)
    .sort()
    .join(),
}));
