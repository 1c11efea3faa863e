// Finds the places that may hold a password or key, however wrongly they are written. No tree is used, so that an ill-formed file is covered.
import { isFlowVariableName } from '../../apigee/flow-variables';
import { isLiteral } from './find-secrets';
import { matchesOf } from '../../text/match-at';
import { blankPlaceholders } from '../../text/placeholders';
import { span, type Range } from '../../text/range';

export interface SecretPlace extends Range {
  /** The same text elsewhere in the file stays readable. */
  onlyHere?: boolean;
}

const KEY_WORDS = String.raw`pas{1,2}w(?:or)?d|passphrase|pwd|secret|(?:secret|private|signing|shared)[._-]?key`;
const TOKEN_WORDS = String.raw`authori[sz]ation|(?:api|access|subscription|license)[._-]?key|token|credentials?|signature`;

/** Elements that exist to hold a secret. */
const KEY_ELEMENT = new RegExp(`(?:${KEY_WORDS})$|^api[._-]?key$`, 'i');
/** Names of headers, parameters, variables and map entries that hold one. */
const SECRET_LABEL = new RegExp(`(?:${KEY_WORDS}|${TOKEN_WORDS})$`, 'i');
const PLAIN_WORD = new RegExp(`^(?:(?:client|access|refresh|id)[_-]?)?(?:${KEY_WORDS}|${TOKEN_WORDS}|key)$`, 'i');
const DOTTED_NAME = /^[a-z][A-Za-z_-]*\d?(?:\.[A-Za-z_][A-Za-z_-]*\d{0,3})+$/;

const TAG = /<(\/?)([A-Za-z_][\w:.-]{0,100})(?=[\s/>])((?:"[^"\n]{0,4000}"|'[^'\n]{0,4000}'|[^<>]){0,2000})>?/g;
const ATTRIBUTE = /(?<![\w:-])([\w:-]{1,100})\s{0,9}=\s{0,9}(?:"([^"\n]*)|'([^'\n]*)|[“”]?((?:[^\s“”/]|\/(?!$))+))/dg;
const SETTING = /^(?:name|type|encoding|display|array|index|enabled|continueOnError|async|timeLimit|xmlns.*)$/i;
const PADDING = /^(?:\s|<!\[CDATA\[|(?:basic|bearer)\s)*/i;

const INLINE_FORMS = [
  // The password of a URL, whatever has become of its scheme.
  /(?<![\w.%+-])[\w.%+-]{1,200}:(?!\/|\d{1,5}\/)([^\s<>"']{1,500})@(?=[\w{$[])/dg,
  new RegExp(
    String.raw`(?:(?<![\w.-])[\w.-]{0,40}?(?:${KEY_WORDS}|${TOKEN_WORDS})|(?<=[?&;])(?:key|pass|sig|auth))=([^\s&<>"'(=][^\s&<>"'(]{0,2000})(?![^\s&<>"'])`,
    'dgi',
  ),
  new RegExp(
    String.raw`(?:${KEY_WORDS}|${TOKEN_WORDS})(?:["']|&quot;)\s{0,9}:\s{0,9}(?:["']|&quot;)([^"'&\n]{1,2000})`,
    'dgi',
  ),
];

/** An element that is still open, with the texts that are secret if it turns out to be about a secret. */
interface OpenElement {
  name: string;
  isSecret: boolean;
  values: Range[];
  refs: Range[];
}

/** In no order, and perhaps overlapping. */
export function credentialPlaces(source: string): SecretPlace[] {
  const inline = INLINE_FORMS.flatMap((form) => matchesOf(form, source).flatMap((match) => groupRange(match, 0)));
  return [...placesInTags(source), ...inline].flatMap((range) => {
    const written = source.slice(range.start, range.end);
    const padding = PADDING.exec(written)?.[0].length ?? 0;
    const value = written
      .slice(padding)
      .trimEnd()
      .replace(/\]\]>$/, '')
      .trimEnd();
    const isPublic =
      !isLiteral(value) ||
      /^(?:true|false|null)$/.test(value) ||
      (/^[$#@{].*[}#@]$/.test(value) && blankPlaceholders(value).trim() === '');
    return isPublic ? [] : span(range.start + padding, value.length);
  });
}

function groupRange({ indices }: RegExpExecArray, offset: number, from = 1): Range[] {
  const found = indices?.slice(from).find(Boolean);
  return found ? [{ start: offset + found[0], end: offset + found[1] }] : [];
}

function placesInTags(source: string): Range[] {
  const places: Range[] = [];
  const open: OpenElement[] = [];
  const textAt = ({ start, end }: Range): string => source.slice(start, end).trim();
  const close = (): void => {
    const element = open.pop();
    if (!element?.isSecret) return;
    const isKey = KEY_ELEMENT.test(element.name) && !/^api/i.test(element.name);
    for (const value of element.values) if (!isFlowVariableName(textAt(value))) places.push(value);
    for (const ref of element.refs) if (!readsAsVariable(textAt(ref), isKey)) places.push(ref);
  };

  const tags = matchesOf(TAG, source);
  tags.forEach(({ 0: whole, 1: slash, 2: name = '', 3: attributes = '', index }, position) => {
    if (slash) {
      close();
      return;
    }
    const isEmpty = attributes.endsWith('/');
    const [parent, grandparent] = [open.at(-1), open.at(-2)];
    const element: OpenElement = { name, isSecret: KEY_ELEMENT.test(name), values: [], refs: [] };
    const text = { start: index + whole.length, end: tags[position + 1]?.index ?? source.length };
    // A Value belongs to the element around it.
    const holder = parent && /^(?:Value|Template|Ref)$/i.test(name) ? parent : element;
    if (!isEmpty && !textAt(text).startsWith('<!--')) (/^ref$/i.test(name) ? holder.refs : holder.values).push(text);
    for (const match of matchesOf(ATTRIBUTE, attributes)) {
      const key = match[1] ?? '';
      const [value] = groupRange(match, index + 1 + name.length, 2);
      if (!value) continue;
      if (/^name$/i.test(key)) element.isSecret ||= parent !== undefined && SECRET_LABEL.test(textAt(value));
      else if (KEY_ELEMENT.test(key)) places.push(value);
      else if (!SETTING.test(key)) (/ref$/i.test(key) ? holder.refs : holder.values).push(value);
    }
    const labelled =
      name === 'Name' ? parent : name === 'Parameter' && parent?.name === 'Key' ? grandparent : undefined;
    if (labelled && labelled.name !== 'Step' && SECRET_LABEL.test(textAt(text))) labelled.isSecret = true;
    open.push(element);
    if (isEmpty) close();
  });
  while (open.length > 0) close();
  return places;
}

/** Where a key's variable is asked for, any lone word may be the key itself. Elsewhere only one with digits or signs. */
function readsAsVariable(text: string, isKey: boolean): boolean {
  return (
    isFlowVariableName(text) || DOTTED_NAME.test(text) || isPlainWord(text) || (!isKey && /^[A-Za-z_-]+$/.test(text))
  );
}

/** Such as "password", which messages use themselves. */
export function isPlainWord(text: string): boolean {
  return PLAIN_WORD.test(text);
}
