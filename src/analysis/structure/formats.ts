// Checks of a value that a regex cannot make. Each says why the value plainly cannot work, or nothing.
import type { Constraint } from '../../apigee/constraint';
import { COMMON_MEDIA_TYPES, NEIGHBOURING_MEDIA_TYPES } from '../../apigee/media-types';
import { parseCondition } from '../../languages/condition/parse';
import { readPlainJavaRegex } from '../../languages/patterns/java-regex';
import { closest } from '../../text/similar';
import { quote } from '../../text/words';
import { attributeOf, visitElements, type XmlElement } from '../../xml/tree';
import { rootOf } from './nodes';

type FormatCheck = (value: string, element: XmlElement) => string | undefined;

export const FORMATS: Record<NonNullable<Constraint['format']>, FormatCheck> = {
  url: urlProblem,
  'json-path': jsonPathProblem,
  'xpath-prefixes': undeclaredPrefix,
  'java-regex': (value) => {
    const { error } = readPlainJavaRegex(value);
    return error && `Java rejects this regex, since ${error}. Correct it.`;
  },
  condition: (value) => parseCondition(value).error?.message.replace(/^./, (first) => first.toLowerCase()),
  'ip-address': (value) =>
    isAddress(value) || value.includes('{')
      ? undefined
      : 'it is no IP address. Write one address, and give its range in the mask attribute.',
  'key-set': keySetProblem,
  'media-type': mediaTypeProblem,
};

function mediaTypeProblem(value: string): string | undefined {
  const type = value.toLowerCase().replace(/\s*[;,].*/s, '');
  if (type.includes('{') || COMMON_MEDIA_TYPES.includes(type) || NEIGHBOURING_MEDIA_TYPES.test(type)) return undefined;
  const meant = closest(type, COMMON_MEDIA_TYPES, type.length > 12 ? 2 : 1);
  return meant && `no client knows that media type. Did you mean ${quote(meant)}?`;
}

function urlProblem(url: string): string | undefined {
  if (url.startsWith('{')) return undefined;
  const scheme = /^(?:https?|wss?|grpcs?):\/\//i.exec(url)?.[0];
  if (scheme === undefined) return 'it does not start with http:// or https://. Write the scheme.';
  const rest = url.slice(scheme.length);
  if (/^https?:?\/\//i.test(rest)) return 'it has two schemes. Delete one.';
  if (/^(?:$|[/:?])/.test(rest)) return 'it has no host. Add one.';
  const host = rest.replace(/\{[^{}]*\}/g, '').replace(/[/?].*/s, '');
  return /\s/.test(host) ? 'its host holds white space. Delete that.' : undefined;
}

function jsonPathProblem(path: string): string | undefined {
  const outsideQuotes = path.replace(/'[^']*'|"[^"]*"|=~\s*\/.*\//g, 'x');
  const amountOf = (character: string): number => outsideQuotes.split(character).length;
  if (outsideQuotes.endsWith('.')) return 'it ends in a dot. Add the name that should follow, or delete the dot.';
  if (outsideQuotes.includes('...')) return 'it has three dots in a row. Write one or two.';
  return amountOf('[') === amountOf(']') ? undefined : 'its brackets do not pair up. Add the missing one.';
}

function undeclaredPrefix(xpath: string, element: XmlElement): string | undefined {
  let payload = element.parent;
  while (payload && payload.name !== 'XMLPayload') payload = payload.parent;
  const declared = new Set(['xml', 'fn', 'xs']);
  // Any prefix attribute counts, so that a misspelt Namespace is one finding.
  if (payload) visitElements(rootOf(payload), (each) => declared.add(attributeOf(each, 'prefix')?.value.trim() ?? ''));
  const outsideQuotes = xpath.replace(/'[^']*'|"[^"]*"/g, '').replaceAll('::', ' ');
  const prefix = outsideQuotes
    .match(/(?<![\w$.-])[A-Za-z_][\w.-]*(?=:[A-Za-z_*])/g)
    ?.find((each) => !declared.has(each));
  return prefix && `no <Namespace> declares the prefix ${quote(prefix)}. Add one to <Namespaces>.`;
}

function isAddress(text: string): boolean {
  if (text.includes(':')) return /^[\da-f:.]+$/i.test(text);
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^\d{1,3}$/.test(part) && Number(part) < 256);
}

/** Apigee's JSON reader may be lenient, so only text that cannot be a key set in any reading is refused. */
function keySetProblem(text: string): string | undefined {
  return /^\{[^]*keys[^]*\[[^]*\}$/.test(text)
    ? undefined
    : 'it is no JSON key set. Write {"keys": [...]}, or give an address in uri or a variable in ref.';
}
