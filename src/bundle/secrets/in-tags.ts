// Finds the elements and attributes that may hold a secret. No tree is used, so that an ill-formed file is covered.
import { isFlowVariableName } from '../../apigee/flow-variables';
import { matchesOf } from '../../text/match-at';
import type { Range } from '../../text/range';
import { groupRange, type Candidate } from './candidate';
import { isDottedName, isPlainWord, mayNameSecret, SECRET_ELEMENT, SECRET_NAME } from './spelling';

const TAG = /<(\/?)([A-Za-z_][\w:.-]{0,100})(?=[\s/>])((?:"[^"\n]{0,4000}"|'[^'\n]{0,4000}'|[^<>]){0,2000})>?/g;
const ATTRIBUTE = /(?<![\w:-])([\w:-]{1,100})\s{0,9}=\s{0,9}(?:"([^"\n]*)|'([^'\n]*)|[“”]?((?:[^\s“”/]|\/(?!$))+))/dg;
const SETTING = /^(?:name|type|encoding|display|array|index|enabled|continueOnError|async|timeLimit|xmlns.*)$/i;
const MAX_NAME_LENGTH = 300;

/** An element that is still open, with the texts that are secret if it turns out to be about a secret. */
interface OpenElement {
  tag: string;
  /** The name that says that it may hold a secret. */
  name: string | undefined;
  values: Range[];
  attributes: Range[];
  refs: Range[];
}

export function candidatesInTags(source: string): Candidate[] {
  const candidates: Candidate[] = [];
  const open: OpenElement[] = [];
  const textAt = ({ start, end }: Range): string => source.slice(start, end).trim();
  const nameAfter = (element: OpenElement | undefined, range: Range): void => {
    const name = textAt(range).slice(-MAX_NAME_LENGTH);
    if (element && mayNameSecret(name)) element.name ??= name;
  };
  const close = (): void => {
    const element = open.pop();
    if (element?.name === undefined) return;
    const { tag, name, values, attributes, refs } = element;
    for (const value of values) candidates.push({ ...value, name, place: 'setting' });
    if (!SECRET_NAME.test(name)) return;
    const isKey = SECRET_ELEMENT.test(tag) && !/^api/i.test(tag);
    for (const range of [...attributes, ...refs.filter((ref) => !readsAsVariable(textAt(ref), isKey))])
      candidates.push({ ...range, name, place: 'stray' });
  };

  const tags = matchesOf(TAG, source);
  tags.forEach(({ 0: whole, 1: slash, 2: tag = '', 3: attributes = '', index }, position) => {
    if (slash) {
      close();
      return;
    }
    const isEmpty = attributes.endsWith('/');
    const [parent, grandparent] = [open.at(-1), open.at(-2)];
    const name = SECRET_ELEMENT.test(tag) ? tag : undefined;
    const element: OpenElement = { tag, name, values: [], attributes: [], refs: [] };
    const text = { start: index + whole.length, end: tags[position + 1]?.index ?? source.length };
    // A Value belongs to the element around it.
    const holder = parent && /^(?:Value|Template|Ref)$/i.test(tag) ? parent : element;
    if (!isEmpty && !textAt(text).startsWith('<!--')) (/^ref$/i.test(tag) ? holder.refs : holder.values).push(text);
    for (const match of matchesOf(ATTRIBUTE, attributes)) {
      const key = match[1] ?? '';
      const value = groupRange(match, 2, index + 1 + tag.length);
      if (/^name$/i.test(key)) nameAfter(parent && element, value);
      else if (SECRET_ELEMENT.test(key)) candidates.push({ ...value, name: key, place: 'stray' });
      else if (key === 'value' && tag === 'Parameter') holder.values.push(value);
      else if (!SETTING.test(key)) (/ref$/i.test(key) ? holder.refs : holder.attributes).push(value);
    }
    if (tag === 'Name' && parent?.tag !== 'Step') nameAfter(parent, text);
    if (tag === 'Parameter' && parent?.tag === 'Key') nameAfter(grandparent, text);
    open.push(element);
    if (isEmpty) close();
  });
  while (open.length > 0) close();
  return candidates;
}

/** Whether the text of a ref looks like a variable's name. In a key's element even a lone word may be the secret. */
function readsAsVariable(text: string, isKey: boolean): boolean {
  return isFlowVariableName(text) || isDottedName(text) || isPlainWord(text) || (!isKey && /^[A-Za-z_-]+$/.test(text));
}
