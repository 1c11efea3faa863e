// The one definition of a secret. Output hides all that it finds, and hardcoded-secret reports those with a label.
import { memoizeByObject } from '../../collections';
import { span } from '../../text/range';
import { accessTokensIn } from './access-tokens';
import type { Candidate, Secret } from './candidate';
import { candidatesInTags } from './in-tags';
import { candidatesInCondition, candidatesInText } from './in-text';
import { isDummySecret, isLiteral, kindOf, looksRandom, SECRET_NAME } from './spelling';

/** In order of their starts, and perhaps overlapping. */
export function secretsIn(source: string): Secret[] {
  const candidates = [...candidatesInTags(source), ...candidatesInText(source)];
  return inOrder([...accessTokensIn(source), ...candidates.flatMap((each) => judge(source, each))]);
}

export const secretsOfFile = memoizeByObject(({ text }: { text: string }) => secretsIn(text));

/** The same for a Condition's text, without the tags around it. */
export function secretsInCondition(text: string): Secret[] {
  return inOrder([...secretsIn(text), ...candidatesInCondition(text).flatMap((each) => judge(text, each))]);
}

function inOrder(secrets: Secret[]): Secret[] {
  return secrets.sort((a, b) => a.start - b.start);
}

const PADDING = /^(?:\s|<!\[CDATA\[|(?:basic|bearer)\s)*/i;

function judge(source: string, candidate: Candidate): Secret[] {
  const written = source.slice(candidate.start, candidate.end);
  const padding = PADDING.exec(written)?.[0].length ?? 0;
  const value = written
    .slice(padding)
    .trimEnd()
    .replace(/\]\]>$/, '')
    .trimEnd();
  if (!isLiteral(value) || !isWorthHiding(candidate, value)) return [];
  return [{ ...span(candidate.start + padding, value.length), label: labelOf(candidate, value) }];
}

function isWorthHiding({ name, place }: Candidate, value: string): boolean {
  return place === 'stray' || (place !== 'hint' && SECRET_NAME.test(name)) || looksRandom(value);
}

function labelOf({ name, place }: Candidate, value: string): string | undefined {
  const kind = kindOf(name);
  const isAddress = /^(?:\/|https?:\/\/)/.test(value) && !looksRandom(value);
  if (!kind || place === 'stray' || isAddress || isDummySecret(value)) return undefined;
  if (place === 'credential') return kind.label;
  // Minified code looks random too, but has operators in it.
  const isSure =
    place === 'setting' ? kind.fits(value) : looksRandom(value) && /^[\w/][\w+/.~%:!@#$*-]*=*$/.test(value);
  return isSure ? kind.label : undefined;
}
