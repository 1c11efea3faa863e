// What the spelling of a name and of its value says about whether the value is a secret.
import { isFlowVariableName } from '../../apigee/flow-variables';
import { blankPlaceholders, hasPlaceholder, looksLikePlaceholder } from '../../text/placeholders';

const PASSWORD = 'pas{1,2}w(?:or)?d|passphrase|pwd';
const SECRET_KEY = 'secret|(?:secret|private|signing|shared)[._-]?key';
const API_KEY = '(?:api|access|subscription|license)[._-]?key';
const TOKEN = 'token|credentials?';
const AUTHORIZATION = 'authori[sz]ation';
const SECRET_WORDS = [PASSWORD, SECRET_KEY, API_KEY, TOKEN, AUTHORIZATION, 'signature', 'cookie'].join('|');
const AMBIGUOUS_WORDS = 'key(?<!public[._-]?key)|pass|auth|sig|code';
/** Each name that may stand for a secret holds one of these. */
export const NAME_WORDS = `${SECRET_WORDS}|${AMBIGUOUS_WORDS}`;

const endingIn = (words: string): RegExp => new RegExp(`(?:${words})$`, 'i');

/** Elements and attributes that exist to hold a secret. */
export const SECRET_ELEMENT = endingIn(`${PASSWORD}|${SECRET_KEY}|^api[._-]?key`);
/** Names of headers, parameters, variables and map entries whose value is hidden, whatever it looks like. */
export const SECRET_NAME = endingIn(`${SECRET_WORDS}|(?:secret|private\\..{0,60}key).{0,40}`);
/** Names that often stand for something else, such as a cache's key or an error's code. */
const AMBIGUOUS_NAME = endingIn(AMBIGUOUS_WORDS);

export function mayNameSecret(name: string): boolean {
  return SECRET_NAME.test(name) || AMBIGUOUS_NAME.test(name);
}

export interface SecretKind {
  label: string;
  names: RegExp;
  /** Whether a value under such a name is surely the secret itself. */
  fits: (value: string) => boolean;
}

const anyValue = (): boolean => true;
const hasKeyShape = (value: string): boolean => looksRandom(value) || /^(?=.*\d)(?=.*[a-z])\S{8,}$/i.test(value);

const KINDS: SecretKind[] = [
  { label: 'Authorization header', names: endingIn(`(?:^|header\\.)(?:proxy-)?${AUTHORIZATION}`), fits: anyValue },
  { label: 'password', names: endingIn(`${PASSWORD}|client[._-]?secret`), fits: anyValue },
  { label: 'private key', names: endingIn('private[_-]?key'), fits: anyValue },
  { label: 'secret key', names: endingIn(SECRET_KEY), fits: anyValue },
  { label: 'API key', names: endingIn(API_KEY), fits: hasKeyShape },
  { label: 'token', names: endingIn(`${TOKEN}|${AUTHORIZATION}`), fits: hasKeyShape },
  { label: 'cookie', names: endingIn('cookie'), fits: (value) => looksRandom(value.replace(/^[^=]*=/, '')) },
  { label: 'key', names: endingIn('(?<!public[._-]?)key|pass|auth'), fits: looksRandom },
];

export function kindOf(name: string): SecretKind | undefined {
  return KINDS.find(({ names }) => names.test(name));
}

const MIN_RANDOM_LENGTH = 12;
const MIN_WORD_LENGTH = 3;

/** Generated text changes between capitals, small letters and digits more often than words do. */
export function looksRandom(value: string): boolean {
  if (value.length < MIN_RANDOM_LENGTH || /\s/.test(value) || !/[A-Za-z\d]{8}/.test(value)) return false;
  const runs = value.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length > 4 && runs.join('').length / runs.length < MIN_WORD_LENGTH;
}

/** Not a variable, a template, a whole placeholder or a constant such as `null`. */
export function isLiteral(value: string): boolean {
  return (
    !/^(?:basic|bearer|true|false|null|)$|\{[A-Za-z_][\w.-]*[}(:]/i.test(value) &&
    !isFlowVariableName(value) &&
    !(/^[$#@{].*[}#@]$/.test(value) && blankPlaceholders(value).trim() === '')
  );
}

const PLAIN_WORD = new RegExp(`^(?:(?:client|access|refresh|id)[_-]?)?(?:${SECRET_WORDS}|key)$`, 'i');

/** Such as "password", which messages use themselves. */
export function isPlainWord(text: string): boolean {
  return PLAIN_WORD.test(text);
}

export function isDottedName(text: string): boolean {
  return /^[a-z][A-Za-z_-]*\d?(?:\.[A-Za-z_][A-Za-z_-]*\d{0,3})+$/.test(text);
}

const DUMMY_WORDS =
  /^(?:x+|\W+|true|false|yes|no|null|undefined|none|n\/a|(?:not.?|un)used|ignored|test|letmein|&lt;.*|(?:change|user(?:name)?:pass).*)$|(?:^|[\W_])(?:fake|dummy|mock|sample|example)/is;

/** What a build or a reader is meant to replace, what is plainly made up, and a reference that is merely broken. */
export function isDummySecret(value: string): boolean {
  const signIn = /^[A-Za-z\d+/]{8,100}=*$/.test(value) ? Buffer.from(value, 'base64').toString('latin1') : '';
  // CLIENT_SECRET is a note to the reader, and ADMIN2024! is a password.
  const isNote = looksLikePlaceholder(value) && !/\d\D*\d|[!#%&*+=?@^~]/.test(value);
  return (
    hasPlaceholder(value) ||
    isNote ||
    value.startsWith('{') ||
    DUMMY_WORDS.test(value) ||
    (/^[ -~]+:[ -~]+$/.test(signIn) && DUMMY_WORDS.test(signIn))
  );
}
