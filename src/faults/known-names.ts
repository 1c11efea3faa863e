import { getOrCreate, perObject, unique } from '../collections';
import type { Automaton } from '../condition/patterns/automaton';
import { satisfies, type Matcher } from '../condition/patterns/matcher';
import { closest, squash } from '../text/similar';
import { faultNames, raisersOf } from './catalogue';

const namesMatchingPattern = perObject((automaton: Automaton) => faultNames.filter((name) => automaton.matches(name)));

export function cataloguedNamesMatching(matcher: Matcher): readonly string[] {
  if (typeof matcher !== 'string') return namesMatchingPattern(matcher);
  return raisersOf(matcher).length > 0 ? [matcher] : [];
}

/** The catalogue's fault names, and those that the configuration adds. */
export class KnownNames {
  readonly all: readonly string[];
  private readonly typos = new Map<string, string | undefined>();

  constructor(private readonly configured: readonly string[]) {
    this.all = unique([...faultNames, ...configured]);
  }

  isConfigured(matcher: Matcher): boolean {
    return this.configured.some((name) => satisfies(matcher, name));
  }

  has(matcher: Matcher): boolean {
    return cataloguedNamesMatching(matcher).length > 0 || this.isConfigured(matcher);
  }

  /** A name so close that `text` must be a slip for it. */
  typoOf(text: string): string | undefined {
    return getOrCreate(this.typos, text, () => closest(text, this.all, text.length < 8 ? 1 : 2));
  }

  /** The best guess at what `text` was meant to be. `preferred` names win over closer ones. */
  guess(text: string, preferred: readonly string[]): string | undefined {
    const words = (name: string): string =>
      name
        .split(/[_-]|(?<=[a-z])(?=[A-Z])/)
        .map(squash)
        .sort()
        .join();
    const [squashed, sortedWords] = [squash(text), words(text)];
    const resembles = (name: string): boolean =>
      (squashed.length >= 8 && squash(name).includes(squashed)) || words(name) === sortedWords;
    return (
      closest(text, preferred) ??
      this.typoOf(text) ??
      preferred.find(resembles) ??
      closest(text, this.all) ??
      this.all.find(resembles)
    );
  }
}
