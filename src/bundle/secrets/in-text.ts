// Finds what may be a secret inside a text: a Condition, a URL, a payload, a script or an XPath.
import { meaningOf } from '../../languages/condition/operators';
import { matchesOf } from '../../text/match-at';
import { span } from '../../text/range';
import { groupRange, type Candidate } from './candidate';
import { mayNameSecret, NAME_WORDS, SECRET_ELEMENT, SECRET_NAME } from './spelling';

/** A name with a word such as "password" in it. The word is matched first, for speed, since most names have none. */
const NAME = String.raw`(?:${NAME_WORDS})[\w.-]{0,40}(?![\w.-])(?<=(?<![\w.-])([A-Za-z_][\w.-]{0,200}))`;
const QUOTE = String.raw`(?:\\?["']|&quot;|&apos;|[“”])`;
const STRING = String.raw`(?:"([^"\n]{0,4000})|'([^'\n]{0,4000})|(?:&quot;|\\"|[“”])((?:(?!&quot;|\\"|</)[^"“”\n]){0,4000}))`;
const OPERATOR = String.raw`(?:\s{0,200}([!=:~|/]{1,3}|,)\s{0,200}|\s{1,200}([A-Za-z]{2,25})\s{0,200})`;

const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----((?:(?!-----END)[^<"']){40,20000})/dg;
/** The password of a URL, whatever has become of its scheme. */
const USER_INFO = /(?<![\w.%+-])[\w.%+-]{1,200}:(?!\/|\d{1,5}\/)([^\s<>"']{1,500})@(?=[\w{$[])/dg;
const URL_PASSWORD = /<URL>\s{0,200}https?:\/\/[^\s/:@<]{1,200}:([^\s/@<]{1,500})@/dg;
/** The value is matched by a lookahead, since one such as a redirect's URL may hold more parameters. */
const PARAMETER = new RegExp(
  String.raw`${NAME}=(?=([^\s&<>"'(=][^\s&<>"'(]{0,2000}?)(?:\]\]>|\\["']|(?![^\s&<>"'])))`,
  'dgi',
);
const NAME_THEN_STRING = new RegExp(String.raw`${NAME}(?=${QUOTE}?[)\]]?${OPERATOR}${STRING})`, 'dgi');
const STRING_THEN_NAME = new RegExp(
  String.raw`(?:"|&quot;)(?=([^"\n&]{1,500})(?:"|&quot;)${OPERATOR}'?([A-Za-z_][\w.-]{0,200}))`,
  'dg',
);
const BARE_VALUE = new RegExp(String.raw`${NAME}(?=${OPERATOR}([\w+/-]{4,2000}=*)(?![^\s)<]))`, 'dgi');
const ANY_HEADER_THEN_STRING = new RegExp(
  String.raw`\.(?:header|queryparam)\.([\w.-]{1,200})${OPERATOR}${STRING}`,
  'dgi',
);
const CONDITION = /<Condition>((?:(?!<\/?[A-Za-z])[^]){1,100000})/dg;
const PHRASE = /^(?:Bearer )?[A-Za-z][a-z]+(?:(?:[A-Z]|[_-][A-Za-z])[a-z]+)+$/;
const XPATH = /\bxpath["']?\s{0,200}:\s{0,200}(?:"((?:[^"\\\n]|\\.){1,10000})|'([^'\n]{1,10000}))/dg;
const XPATH_STRING = /(name\s{0,9}=\s{0,9})?(?:'([^']*)|\\?"([^"\\]*)\\?)['"]?/dgi;

export function candidatesInText(source: string): Candidate[] {
  const found = (pattern: RegExp, sign: string, name: string, place: Candidate['place']): Candidate[] =>
    source.includes(sign) ? matchesOf(pattern, source).map((match) => ({ ...groupRange(match), name, place })) : [];
  return [
    ...found(PRIVATE_KEY, 'PRIVATE KEY', 'private_key', 'credential'),
    ...found(URL_PASSWORD, '@', 'password', 'credential'),
    ...found(USER_INFO, '@', 'password', 'stray'),
    ...matchesOf(CONDITION, source).flatMap((match) => candidatesInCondition(match[1] ?? '', groupRange(match).start)),
    ...parametersIn(source),
    ...stringsIn(source),
    ...xpathLiteralsIn(source),
  ];
}

/** The literals that a Condition compares with a secret. It is not parsed, so that a broken one is covered. */
export function candidatesInCondition(text: string, offset = 0): Candidate[] {
  const compared = (match: RegExpExecArray, nameGroup: number, valueGroup: number): Candidate[] => {
    // "request.header.apikey.1" and ".values" read the same header.
    const name = (match[nameGroup] ?? '').replace(/\.(?:\d+|values(?:\.string)?)$/, '');
    const written = match[2] ?? match[3] ?? '';
    const meaning = meaningOf(written);
    if (!mayNameSecret(name) || (meaning ? meaning.kind !== 'compare' : /\w{3}/.test(written))) return [];
    const { start, end } = groupRange(match, valueGroup, offset);
    const value = text.slice(start - offset, end - offset);
    // Most of a pattern, such as "Bearer *", describes the secret without giving it away.
    if (meaning?.kind === 'compare' && !meaning.operator.startsWith('Equals'))
      return matchesOf(/[\w+/=-]{8,}/g, value).map((run) => ({
        ...span(start + run.index, run[0].length),
        name,
        place: /\d/.test(run[0]) ? 'setting' : 'hint',
      }));
    const isFromCaller = /\.(?:header|queryparam|formparam)\./i.test(name) && SECRET_NAME.test(name);
    // A test for words such as "Bearer ExpiredToken" picks a mock's answer, and guards nothing.
    if (meaning?.kind === 'compare' && !meaning.negated && PHRASE.test(value))
      return [{ start, end, name, place: isFromCaller || SECRET_ELEMENT.test(name) ? 'stray' : 'hint' }];
    if (isFromCaller) return [{ start, end, name, place: 'credential' }];
    return [{ start, end, name, place: SECRET_ELEMENT.test(name) || /\d/.test(value) ? 'setting' : 'hint' }];
  };
  return [
    ...matchesOf(NAME_THEN_STRING, text).flatMap((match) => compared(match, 1, 4)),
    ...matchesOf(STRING_THEN_NAME, text).flatMap((match) => compared(match, 4, 1)),
    // A password that skips a check may travel under any name, such as x-internal.
    ...matchesOf(ANY_HEADER_THEN_STRING, text).map((match): Candidate => ({
      ...groupRange(match, 4, offset),
      name: '',
      place: 'hint',
    })),
    // A word with no quotes is a variable, and is hidden only if it looks like a key.
    ...matchesOf(BARE_VALUE, text)
      .flatMap((match) => compared(match, 1, 4))
      .map((candidate): Candidate => ({ ...candidate, name: '', place: 'hint' })),
  ];
}

/** `api_key=...` in a URL or a form body. */
function parametersIn(source: string): Candidate[] {
  return matchesOf(PARAMETER, source).flatMap((match): Candidate[] => {
    const name = match[1] ?? '';
    if (!mayNameSecret(name)) return [];
    const range = groupRange(match, 2);
    const before = source.charAt(groupRange(match).start - 1);
    const isInQuery = /^[?&;](?:key|pass|sig|auth|code)$/i.test(before + name);
    const isAssignment = !/[?&;>[]/.test(before);
    if (isAssignment) return SECRET_NAME.test(name) ? [{ ...range, name, place: 'stray' }] : [];
    const candidate: Candidate = { ...range, name, place: 'text' };
    return isInQuery ? [candidate, { ...candidate, place: 'stray' }] : [candidate];
  });
}

/** `"password": "..."` in JSON, and `apiKey = "..."` or `setVariable("apikey", "...")` in a script. */
function stringsIn(source: string): Candidate[] {
  return matchesOf(NAME_THEN_STRING, source).flatMap((match): Candidate[] => {
    const { 1: name = '', 2: operator = '' } = match;
    if (!/^(?:!?=+|[:,])$/.test(operator) || !mayNameSecret(name)) return [];
    // A token in JSON is nearly always a mock's answer.
    if (operator === ':' && /token$/i.test(name)) return [{ ...groupRange(match, 4), name, place: 'stray' }];
    const isPlain = operator === ':' || SECRET_ELEMENT.test(name) || /authorization$/i.test(name);
    return [{ ...groupRange(match, 4), name, place: isPlain ? 'text' : 'hint' }];
  });
}

/** An XPath in config.json may pick an element by the secret that it holds. One that picks by name stays readable. */
function xpathLiteralsIn(source: string): Candidate[] {
  return matchesOf(XPATH, source).flatMap((xpath) => {
    const { start, end } = groupRange(xpath);
    return matchesOf(XPATH_STRING, source.slice(start, end)).map((match): Candidate => ({
      ...groupRange(match, 2, start),
      name: '',
      place: match[1] ? 'hint' : 'stray',
    }));
  });
}
