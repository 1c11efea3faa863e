// Stars out the secrets that are written into a file, so that no output shows them.
import type { Secret } from '../bundle/secrets/candidate';
import { secretsIn } from '../bundle/secrets/find-secrets';
import { isDummySecret, isPlainWord } from '../bundle/secrets/spelling';
import { lastIndexUpTo, unique } from '../collections';
import { matchesOf } from '../text/match-at';
import { applyEdits, span, type Range } from '../text/range';
import { MappedText } from '../xml/text';

/** A shorter text would turn up all over a file by chance. */
const SHORTEST_HIDDEN_ELSEWHERE = 8;
const SHORTEST_HIDDEN_IN_MESSAGES = 3;
const MAX_HIDDEN_ELSEWHERE = 20;

export interface Redaction {
  /** The file's text with each literal token, password and key starred out, and every offset kept. */
  text: string;
  /** Stars the same secrets out of another text, and also the short ones that lie within `about`. */
  apply: (text: string, about?: Range) => string;
}

export function redact(source: string, secrets = secretsIn(source)): Redaction {
  const places = secretPlaces(source, secrets);
  const textAt = ({ start, end }: Range): string => source.slice(start, end);
  const everywhere = unique(places.filter(({ onlyHere }) => !onlyHere).map(textAt))
    .filter(({ length }) => length >= SHORTEST_HIDDEN_ELSEWHERE)
    .slice(0, MAX_HIDDEN_ELSEWHERE);
  const within = (about: Range): string[] => {
    const indexAt = (offset: number): number => lastIndexUpTo(places, offset, ({ start }) => start);
    const first = Math.max(0, indexAt(about.start));
    const last = indexAt(about.end - 1);
    return (
      places
        .slice(first, Math.min(last + 1, first + MAX_HIDDEN_ELSEWHERE))
        .filter(({ end }) => end > about.start)
        .map(textAt)
        // In an ill-formed file, a message may quote a piece of the secret as markup.
        .flatMap((secret) => [secret, ...secret.split(/[<>&]/)])
        .filter((secret) => secret.length >= SHORTEST_HIDDEN_IN_MESSAGES && !isPlainWord(secret))
    );
  };
  const starred = applyEdits(
    source,
    places.map((place) => ({ ...place, text: stars(textAt(place)) })),
  );
  return {
    text: everywhere.reduce((text, secret) => text.replaceAll(secret, stars), starred),
    apply: (text, about) =>
      [...everywhere, ...(about ? within(about) : [])].flatMap(spellingsOf).reduce(withoutSecret, text),
  };
}

function stars({ length }: string): string {
  return '*'.repeat(length);
}

/** A message quotes text with its entities resolved. */
function spellingsOf(secret: string): string[] {
  return secret.includes('&') ? [secret, new MappedText(secret, [span(0, secret.length)]).value] : [secret];
}

function withoutSecret(text: string, secret: string): string {
  const standsAlone = (at: number): boolean => !/[a-z\d]/i.test(text.charAt(at - 1) + text.charAt(at + secret.length));
  const hidden = text.replaceAll(secret, (found, at: number) =>
    secret.length >= SHORTEST_HIDDEN_ELSEWHERE || standsAlone(at) ? stars(found) : found,
  );
  // A long quotation is cut short, perhaps inside the secret.
  return hidden.replace(/[^"]{1,200}(?=\.\.\.")/g, (quoted) => {
    const at = Array.from(quoted, (_, index) => index).find((index) => secret.startsWith(quoted.slice(index)));
    return at === undefined ? quoted : quoted.slice(0, at) + stars(quoted.slice(at));
  });
}

/** In order and not overlapping. A secret is taken line by line, so that a key of many lines leaves the lines where they are. */
function secretPlaces(source: string, secrets: readonly Secret[]): Secret[] {
  const lines = secrets.flatMap(({ start, end, onlyHere }) =>
    matchesOf(/\S[^\r\n]*/g, source.slice(start, end)).map(({ 0: line, index }) => ({
      ...span(start + index, line.length),
      onlyHere,
    })),
  );
  const merged: Secret[] = [];
  for (const place of lines.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && place.start < last.end) last.end = Math.max(last.end, place.end);
    else merged.push(place);
  }
  // A stand-in such as "replace_me" also stands for URLs and names, which must stay readable.
  for (const place of merged) {
    const text = source.slice(place.start, place.end);
    place.onlyHere ||= isPlainWord(text) || isDummySecret(text);
  }
  return merged;
}
