// Compares a name that nothing sets with the names that Apigee defines.
import {
  builtInMisspeltAs,
  builtInNamed,
  builtInSpeltApartFrom,
  isAlwaysSet,
  isInApigeeNamespace,
  namespaceOf,
  rightNameForGuess,
} from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { unique } from '../../collections';
import { sameIgnoringCase } from '../../text/similar';
import { attributeOf } from '../../xml/tree';
import type { VariableRead, VariableWrite } from '../variables/accesses';
import { isProxy, isUsedOutside, variableScopeOf } from '../variables/scope';

/** The built-ins that the read may be a typo for, the likeliest first. Only those that can have a value in this bundle count. */
export function suggestBuiltIns(bundle: Bundle, read: VariableRead): string[] {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  // A lone word that is near a built-in, such as "errors", is as likely a name of the user's.
  const isTelling = scope.isClosed || name.includes('.');
  const guess = rightNameForGuess(name) ?? (isTelling ? builtInMisspeltAs(name) : undefined);
  const respelt = guess !== undefined || isInApigeeNamespace(name) ? builtInSpeltApartFrom(name) : undefined;
  const fits = [
    respelt,
    guess,
    guess === undefined && scope.isNeverSet(name) ? withoutOrWithPrefix(bundle, read) : undefined,
  ];
  return unique(fits.filter((each) => each !== undefined)).filter(
    (each) => builtInNamed(each)?.from !== 'policy' || scope.implicitWritersOf(each).length > 0 || !scope.isClosed,
  );
}

/** `gitproxy.pathsuffix` has letters before a built-in, and `x-request-id` lacks `request.header.`. */
function withoutOrWithPrefix(bundle: Bundle, { name, text }: VariableRead): string | undefined {
  const scope = variableScopeOf(bundle);
  const first = namespaceOf(name);
  const trimmed = Array.from(first.slice(0, MAX_STRAY_LETTERS), (_, index) => name.slice(index + 1)).find(
    (rest) => /^[a-z]+$/.test(first) && rest.includes('.') && isAlwaysSet(rest) && scope.isRead(rest),
  );
  if (trimmed !== undefined || !isProxy(bundle)) return trimmed;
  const header = `request.header.${name}`;
  const isCopied =
    text?.element.name === 'Header' && sameIgnoringCase(attributeOf(text.element, 'name')?.value ?? '', name);
  const isHeader =
    scope.explicitWritesOf(header).some((write) => write.name === header) ||
    (name.includes('-') && isCopied && /^[A-Z].*[a-z]/.test(name)) ||
    (scope.isClosed &&
      (/^x-[\w-]+$|^content-(?:type|length)$/i.test(name) || (name.includes('-') && scope.isRead(header))));
  return isHeader ? header : undefined;
}

const MAX_STRAY_LETTERS = 4;

/** `reply.body` for `reply.content`, where `reply` is a message that the bundle makes. */
export function suggestMember(bundle: Bundle, { name }: VariableRead): string | undefined {
  const writes = variableScopeOf(bundle).explicitWritesOf(name);
  const [message] = writes;
  if (
    !message ||
    builtInNamed(message.name) ||
    writes.some((write) => write.extent !== 'message' || write.name === name)
  )
    return undefined;
  const member = name.slice(message.name.length);
  if (['request', 'response'].some((kind) => builtInNamed(kind + member))) return undefined;
  const right = ['response', 'request']
    .map((kind) => rightNameForGuess(kind + member) ?? builtInMisspeltAs(kind + member))
    .find((each) => /^re(?:quest|sponse)\./.test(each ?? ''));
  return right?.replace(/^\w+/, () => message.name);
}

/** The built-in that a write was meant for, when nothing reads the name as written. */
export function suggestBuiltInForWrite(bundle: Bundle, { name, extent }: VariableWrite): string | undefined {
  if (extent === 'prefix' || !name.includes('.') || builtInNamed(name)) return undefined;
  const right = builtInMisspeltAs(name);
  const isOwn = right === undefined || variableScopeOf(bundle).isRead(name) || isUsedOutside(bundle, name);
  return isOwn || builtInNamed(right)?.from === 'policy' ? undefined : right;
}
