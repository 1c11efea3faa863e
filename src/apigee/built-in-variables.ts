// The variables that Apigee sets by itself, and what people write in their place.
import { groupBy, memoizeByText } from '../collections';
import { editDistance, normaliseName, sameIgnoringCase } from '../text/similar';
import data from './variables.json' with { type: 'json' };

export interface BuiltIn {
  /** Its name, in which `<name>`, `<n>` and the like stand for free parts. */
  pattern: string;
  /** The stage of a request from which it has a value, or `policy` or `unknown`. */
  from: string;
  holds?: string;
  undocumented?: boolean;
}

const BUILT_INS: BuiltIn[] = Object.entries(data.builtIns).map(([pattern, facts]) => ({ pattern, ...facts }));
const BY_NAME = new Map(BUILT_INS.map((builtIn) => [builtIn.pattern, builtIn]));
// Longest first, so that `.values` is not taken for part of a header's name.
const WITH_FREE_PARTS = BUILT_INS.filter(({ pattern }) => pattern.includes('<')).sort(
  (a, b) => b.pattern.length - a.pattern.length,
);
const WRONG_GUESSES = new Map<string, string>(Object.entries(data.wrongGuesses));
const NAMESPACES = new Set([...data.closedNamespaces, ...data.openNamespaces]);

const regexOf = memoizeByText(
  (pattern) => new RegExp(`^${pattern.replaceAll('.', '\\.').replace('<n>', '\\d+').replace(/<\w+>/g, '.+')}$`),
);

export function fitsVariablePattern(pattern: string, name: string): boolean {
  const free = pattern.indexOf('<');
  return free === -1 ? pattern === name : name.startsWith(pattern.slice(0, free)) && regexOf(pattern).test(name);
}

export const builtInNamed = memoizeByText(
  (name): BuiltIn | undefined =>
    BY_NAME.get(name) ?? WITH_FREE_PARTS.find(({ pattern }) => fitsVariablePattern(pattern, name)),
);

/** The patterns of the built-ins that Google documents. */
export function builtInPatterns(): string[] {
  return [...DOCUMENTED.values()].flat();
}

export function namespaceOf(name: string): string {
  const dot = name.indexOf('.');
  return dot === -1 ? name : name.slice(0, dot);
}

/** Apigee may set more below these than Google lists. */
export function isInApigeeNamespace(name: string): boolean {
  return NAMESPACES.has(namespaceOf(name));
}

/** Apigee's name for a common wrong guess: `request.verb` for `request.method`. */
export function rightNameForGuess(name: string): string | undefined {
  const [, start = '', free = ''] = /^(\w+\.\w+\.)(.+)$/.exec(name) ?? [];
  return (
    WRONG_GUESSES.get(name.toLowerCase()) ??
    WRONG_GUESSES.get(`${start.toLowerCase()}<name>`)?.replace('<name>', () => free)
  );
}

const DOCUMENTED = groupBy(
  BUILT_INS.filter(({ undocumented }) => !undocumented).map(({ pattern }) => pattern),
  namespaceOf,
);

const patternsNear = memoizeByText((namespace): string[] =>
  [...DOCUMENTED].flatMap(([known, patterns]) =>
    known === namespace || correctOnePart([namespace], known) ? patterns : [],
  ),
);

export const builtInMisspeltAs = memoizeByText((name): string | undefined => {
  const written = name.split('.');
  return patternsNear(namespaceOf(name))
    .map((pattern) => correctOnePart(written, pattern))
    .filter((corrected) => corrected !== undefined)
    .sort((a, b) => editDistance(name, a, 3) - editDistance(name, b, 3))[0];
});

export function suggestBuiltIn(name: string): string | undefined {
  return rightNameForGuess(name) ?? builtInMisspeltAs(name);
}

const partsOf = memoizeByText((pattern) => pattern.split('.'));

/** Corrects a name to fit the pattern, if it differs only in letter case and by a typo in at most one part. */
export function correctOnePart(written: readonly string[], pattern: string): string | undefined {
  const wanted = partsOf(pattern);
  const endsFree = wanted.at(-1) === '<name>' || wanted.at(-1) === '<any>';
  if (endsFree ? written.length < wanted.length : written.length !== wanted.length) return undefined;
  let typos = 0;
  const corrected = [...written];
  for (const [index, right] of wanted.entries()) {
    const part = written[index] ?? '';
    if (right === part || right.startsWith('<')) continue;
    if (!sameIgnoringCase(part, right)) {
      const limit = editsAllowedIn(right, index === 0);
      if (++typos > 1 || editDistance(part.toLowerCase(), right.toLowerCase(), limit) > limit) return undefined;
    }
    corrected[index] = right;
  }
  return corrected.some((part, index) => part !== written[index]) ? corrected.join('.') : undefined;
}

function editsAllowedIn({ length }: string, isNamespace: boolean): number {
  if (length >= 10) return 2;
  return length >= (isNamespace ? 4 : 3) ? 1 : 0;
}

/** A message's body is free text, with quotes and line breaks. */
export function holdsFreeText(name: string): boolean {
  return /^(?:request|response|message|error)\.content$/.test(name);
}

/** Variables whose value Apigee throws away when it enters the stage. */
export const RESET_AT_STAGE: ReadonlyMap<string, string> = new Map([['target.url', 'target-request']]);

/** The policies after which Apigee may know who is calling. */
export const CALLER_POLICY_TYPES: readonly string[] = ['OAuthV2', 'VerifyAPIKey', 'GetOAuthV2Info'];

export function describesCaller(name: string): boolean {
  return /^(?:developer\.|accesstoken\.|apiproduct\.name$)/.test(name);
}

/** Every request has a value for it. Headers, parameters and the body may be absent. */
export function isAlwaysSet(name: string): boolean {
  return /^(?:messageid|system\.time.*|system\.uuid|(?:apiproxy|environment|organization)\.name|apiproxy\.revision|proxy\.(?:basepath|pathsuffix|url)|request\.(?:verb|path|uri)|client\.ip)$/.test(
    name,
  );
}

/** It has one value for all the requests to a deployment. */
export function describesDeployment(name: string): boolean {
  return /^(?:environment|organization|apiproxy)\.|^system\.region\.name$/.test(name);
}

/** Apigee seems to read the value of these as a template when it uses them. */
export const EXPANDED_ON_USE: readonly string[] = ['target.url'];

const BY_LETTERS = new Map(BUILT_INS.map(({ pattern }) => [normaliseName(pattern), pattern]));

/** The built-in that has the same letters, and other case or separators: `client.ip` for `client_ip`. */
export function builtInSpeltApartFrom(name: string): string | undefined {
  return BY_LETTERS.get(normaliseName(name));
}

/** The elements that stand for a part of a message, with its name below the message's. */
export const MESSAGE_PARTS: ReadonlyMap<string, string> = new Map([
  ['Headers', 'header.'],
  ['QueryParams', 'queryparam.'],
  ['FormParams', 'formparam.'],
  ['Payload', 'content'],
  ['Verb', 'verb'],
  ['Path', 'path'],
  ['Version', 'version'],
  ['StatusCode', 'status.code'],
  ['ReasonPhrase', 'reason.phrase'],
]);

/** Apigee changes its value during a request, so two tests of it may differ. */
export function isVolatile(name: string): boolean {
  return /^(?:current|message|system\.time|target|route|loadbalancing|client\.sent|apigee\.(?:metrics|edge))|\.flow\./.test(
    name,
  );
}

/** The client or the deployment gives it, and code that we cannot see is taken to leave it alone. It may set a header or a parameter. */
export function isGivenByRequest(name: string): boolean {
  return /^(?:request\.(?:verb|path|version)$|(?:proxy|client|virtualhost)\.)/.test(name) || describesDeployment(name);
}

export function describesFault(name: string): boolean {
  return /^(?:fault|error)(?:\.|$)|^is\.error$|\.failed$/.test(name);
}

/** Its value is text that is never JSON by itself. */
export function holdsPlainText(name: string): boolean {
  return /^(?:fault\.(?:name|reason|category)|error\.(?:message|reason\.phrase|state)|messageid|system\.(?:time|uuid)|(?:apiproxy|apiproduct|environment|organization|developer\.app)\.name|developer\.email|proxy\.(?:basepath|pathsuffix|url)|request\.(?:verb|path|uri)|client\.ip|response\.reason\.phrase)$/.test(
    name,
  );
}

/** Headers that clients send as a list, each with the headers that must get all of it. */
export const LIST_HEADERS: ReadonlyMap<string, string> = new Map([
  ['access-control-request-headers', 'access-control-allow-headers'],
  ['accept', 'accept'],
  ['accept-encoding', 'accept-encoding'],
  ['accept-language', 'accept-language'],
  ['cache-control', 'cache-control'],
]);

/** The end of a name that reads a part of a message. */
export const MESSAGE_MEMBER =
  /\.(?:content(?:\.as\.[\w.]+)?|body|status(?:\.code)?|reason\.phrase|verb|path|uri|querystring|(?:header|queryparam|formparam)s?\..+)$/;
