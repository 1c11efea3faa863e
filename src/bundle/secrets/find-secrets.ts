// Finds passwords, keys and credentials that are written into a file. By pattern, so that they stay hidden in an ill-formed one.
import { isFlowVariableName } from '../../apigee/flow-variables';
import { unique } from '../../collections';
import { matchesOf } from '../../text/match-at';
import { hasPlaceholder, looksLikePlaceholder } from '../../text/placeholders';
import { span, type Range } from '../../text/range';

export interface LiteralSecret extends Range {
  /** What to call it. Undefined for one that is too doubtful to report, though worth hiding. */
  label: string | undefined;
}

const CONTENT = String.raw`\s{0,200}(?:<!\[CDATA\[\s{0,200})?`;
const TEXT = String.raw`((?:(?!\]\]>)[^<]){1,10000})`;
const NAMED = (names: string): string => String.raw`\bname\s{0,9}=\s{0,9}["'](?:${names})["'][^<>]{0,200}(?<!/)>`;
const PASSWORD = String.raw`(?:[\w.-]{0,40}[._-])?(?:password|passwd|client_?secret)`;

/** A pattern is tried only on a text that holds one of its signs, in any case. */
const FORMS: [label: string | undefined, signs: string[], pattern: RegExp][] = [
  ['private key', ['private key'], /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----((?:(?!-----END)[^<"']){40,20000})/dg],
  [
    'Authorization header',
    ['authorization'],
    new RegExp(String.raw`${NAMED('(?:proxy-)?authorization')}${CONTENT}(?:(?:basic|bearer)\s+)?${TEXT}`, 'dgi'),
  ],
  ['password', ['passw'], new RegExp(String.raw`<Password\b[^<>]{0,200}(?<!/)>${CONTENT}${TEXT}`, 'dg')],
  [
    'password',
    ['passw', 'secret'],
    new RegExp(
      String.raw`<(?:FormParam|QueryParam|Header|Property|Parameter)\s[^<>]{0,100}?${NAMED(PASSWORD)}${CONTENT}${TEXT}`,
      'dgi',
    ),
  ],
  [
    'password',
    ['passw', 'secret'],
    new RegExp(
      String.raw`<Name>\s{0,200}${PASSWORD}\s{0,200}</Name>\s{0,200}<(?:Value|Template)>${CONTENT}${TEXT}`,
      'dgi',
    ),
  ],
  [
    'Authorization header',
    ['authorization'],
    new RegExp(
      String.raw`<Name>[^<]{0,200}\.header\.authorization\s{0,200}</Name>\s{0,200}<(?:Value|Template)>${CONTENT}(?:(?:basic|bearer)\s+)?${TEXT}`,
      'dgi',
    ),
  ],
  [
    'secret key',
    ['secretkey', 'privatekey'],
    new RegExp(
      String.raw`<(?:SecretKey|PrivateKey)\b[^<>]{0,200}(?<!/)>(?:\s{0,200}<Value\b[^<>]{0,200}(?<!/)>)?${CONTENT}${TEXT}`,
      'dg',
    ),
  ],
  ['password', ['@'], /<URL>\s{0,200}https?:\/\/[^\s/:@<]{1,200}:([^\s/@<]{1,500})@/dg],
  [
    undefined,
    ['secret', 'private.'],
    new RegExp(
      String.raw`<Name>[^<]{0,100}(?:secret|private\.[\w.-]{0,60}key)[^<]{0,40}</Name>\s{0,200}<Value>${CONTENT}${TEXT}`,
      'dgi',
    ),
  ],
  [
    undefined,
    ['passw', 'secret', 'authorization'],
    /(?:password|passwd|secret|authorization)["']?\s{0,9}(?:!?={1,3}|[:,])\s{0,9}(?:["']|&quot;)(?:(?:basic|bearer) )?([^"'&\n]{4,2000})/dgi,
  ],
];

const ALL_SIGNS = unique(FORMS.flatMap(([, signs]) => signs));

/** In order, and not overlapping. */
export function literalSecretsIn(source: string): LiteralSecret[] {
  const folded = source.toLowerCase();
  const present = ALL_SIGNS.filter((sign) => folded.includes(sign));
  if (present.length === 0) return [];
  const likelyForms = FORMS.filter(([, signs]) => signs.some((sign) => present.includes(sign)));
  const found = likelyForms
    .flatMap(([label, , pattern]) =>
      matchesOf(pattern, source).flatMap((match) => {
        const written = match[1] ?? '';
        const value = written.trim();
        const start = (match.indices?.[1]?.[0] ?? 0) + written.length - written.trimStart().length;
        return isLiteral(value)
          ? { label: isDummySecret(value) ? undefined : label, ...span(start, value.length) }
          : [];
      }),
    )
    .sort((a, b) => a.start - b.start);
  let covered = 0;
  return found.filter(({ start, end }) => start >= covered && (covered = end));
}

export function isLiteral(value: string): boolean {
  return value !== '' && !/^(?:basic|bearer)$|\{[A-Za-z_][\w.-]*[}(:]/i.test(value) && !isFlowVariableName(value);
}

const DUMMY_WORDS =
  /^(?:x+|\*+|\.+|true|false|null|none|n\/a|(?:not.?|un)used|ignored|test|letmein|&lt;.*|(?:change|user(?:name)?:pass).*)$|(?:^|[\W_])(?:fake|dummy|mock|sample|example)/is;

/** What a build replaces or a reader is meant to, what is plainly made up, and a reference that is merely broken. */
export function isDummySecret(value: string): boolean {
  const signIn = /^[A-Za-z\d+/]{8,100}=*$/.test(value) ? Buffer.from(value, 'base64').toString('latin1') : '';
  return (
    hasPlaceholder(value) ||
    looksLikePlaceholder(value) ||
    value.startsWith('{') ||
    DUMMY_WORDS.test(value) ||
    (/^[ -~]+:[ -~]+$/.test(signIn) && DUMMY_WORDS.test(signIn))
  );
}
