import { matchesOf } from './match-at';
import { span, type Range } from './range';

// A placeholder's length is bounded and it cannot hold its own opener, which keeps a scan linear.
const enclosed = (open: string, close: string): string => `${open}(?:(?!${open})[^]){0,1000}?${close}`;

const FORMS = [
  enclosed(String.raw`\{%`, String.raw`%\}`),
  enclosed(String.raw`\[%`, String.raw`%\]`),
  enclosed(String.raw`\{#`, String.raw`#\}`),
  enclosed('<%', '%>'),
  String.raw`\$?\{\{(?:(?!\{\{)[^]){1,10000}?\}\}`,
  String.raw`\$\{[^{}]{1,500}\}|#\{[^{}]{1,500}\}#?|\$\([\w.-]{1,200}\)`,
  String.raw`@@?[\w.-]{1,200}@@?|@@\w[\w.#/-]{0,200}|#[\w.-]{1,200}#`,
  // After a dot or a slash, $filter and $metadata are names in a request.
  String.raw`\$[A-Z][A-Z\d_]{1,200}(?![a-z])|(?<![\w$\\./?&])\$[A-Za-z_]\w{1,200}`,
  String.raw`(?<![A-Za-z\d])__[A-Za-z][\w.-]{0,200}?__`,
  String.raw`%[A-Z][A-Z\d_]{2,200}%`,
];
const PLACEHOLDER = new RegExp(FORMS.join('|'), 'g');

/** Build placeholders: `{{ x }}`, `{% if %}`, `[% include %]`, `<%= x %>`, `${x}`, `$X`, `@@x`, `#x#`, `__x__` and their kin. */
export function findPlaceholders(text: string): Range[] {
  return matchesOf(PLACEHOLDER, text).map((match) => span(match.index, match[0].length));
}

export function hasPlaceholder(text: string): boolean {
  return text.search(PLACEHOLDER) !== -1;
}

export function replacePlaceholders(text: string, replace: (placeholder: string) => string): string {
  return text.replace(PLACEHOLDER, replace);
}

/** Overwrites each placeholder with `filler`, so that offsets stay as they are. */
export function blankPlaceholders(text: string, filler = ' '): string {
  return replacePlaceholders(text, (placeholder) => filler.repeat(placeholder.length));
}

/** A statement steers the template (`{% if %}`); any other placeholder stands for a value. */
export function isStatement(placeholder: string): boolean {
  return /^(?:[{[]%|\{#|<%(?![=-]))/.test(placeholder);
}

/** Whether a placeholder holds a program that writes XML, whose tags a parser would take for the file's own. */
export function holdsProgram(text: string): boolean {
  if (!text.includes('{{')) return false;
  return findPlaceholders(text).some(({ start, end }) => {
    const body = text.slice(start, end);
    return body.startsWith('{{') && body.includes('</') && /;\r?\n/.test(body) && /["'`]\s*<\w/.test(body);
  });
}

/** Whether a build could turn `template` into `text`. */
export function couldExpandTo(template: string, text: string): boolean {
  const [first = '', ...rest] = template.split(PLACEHOLDER);
  const last = rest.pop();
  if (last === undefined) return template === text;
  // Text between two statements may be left out, so only the ends are sure.
  return text.length >= first.length + last.length && text.startsWith(first) && text.endsWith(last);
}

const BARE_CAPITALS = /^(?:\{?_*[A-Z][A-Z\d]*[_-][A-Z][\w-]*|\{?[A-Z]{5,}(?![a-z]))/;
const NOTE_TO_REPLACE =
  /^(?:\[[\w .-]+\]|<[\w .-]+>)$|^(?:replace|placeholder|to.?be.?(?:replaced|set|filled)|change.?(?:me|this)|insert[\W_]|your|todo\b|tbd\b|x{5})/i;

/**
 * Bare capitals such as `CACHE_TTL`, and notes such as `[REPLACE_ME]`, may be left for a person to fill in.
 * That is no evidence, so it may only soften a finding, never silence one.
 */
export function looksLikePlaceholder(value: string): boolean {
  return BARE_CAPITALS.test(value) || NOTE_TO_REPLACE.test(value);
}
