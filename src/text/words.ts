const MAX_QUOTE_LENGTH = 100;
const MAX_LISTED = 8;

export function shorten(text: string): string {
  if (text.length <= MAX_QUOTE_LENGTH) return text;
  return `${text.slice(0, MAX_QUOTE_LENGTH).replace(/[\ud800-\udbff]$/, '')}...`;
}

export function quote(text: string): string {
  return `"${shorten(text)}"`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** "a, b and c"; a long list ends in "and 3 more". */
export function list(items: readonly string[], conjunction: 'and' | 'or' = 'and', limit = MAX_LISTED): string {
  const shown = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1) ?? ''}`;
}

/** A sentence to append, with its leading space, or `otherwise` when there is no guess. */
export function didYouMean(guess: string | undefined, otherwise = ''): string {
  if (guess !== undefined) return ` Did you mean ${quote(guess)}?`;
  return otherwise && ` ${otherwise}`;
}

export function codePointLabel(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

// Controls, line separators, direction overrides, and what XML cannot carry.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff\ud800-\udfff]/gu;

/** Makes text from a user's file safe to print: one line, with nothing that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/[\t\n\r]/.test(character) ? ' ' : '\ufffd'));
}

/** As `printable`, and harmless in a CI log too, where `::` opening a line and `##[` anywhere are commands. */
export function logSafe(text: string): string {
  return printable(text)
    .replace(/^(\s*):(?=:)/, '$1\ufffd')
    .replace(/#(?=#(?:vso)?\[)/g, '\ufffd');
}
