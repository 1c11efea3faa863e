// Compares a name that nothing sets with the names that Apigee defines.
import {
  builtInMisspeltAs,
  builtInNamed,
  builtInSpeltApartFrom,
  isAlwaysSet,
  isInApigeeNamespace,
  namespaceOf,
  rightNameForGuess,
  suggestBuiltIn,
} from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { unique } from '../../collections';
import { sameIgnoringCase } from '../../text/similar';
import { attributeOf } from '../../xml/tree';
import type { VariableRead, VariableWrite } from '../variables/accesses';
import { isProxy, isUsedOutside, variableScopeOf } from '../variables/scope';

/** The built-ins that the read may be a typo for, the likeliest first. */
export function suggestBuiltIns(bundle: Bundle, read: VariableRead): string[] {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  // A lone word that is near a built-in, such as "errors", is as likely a name of the user's.
  const mayBeUsersOwn = !scope.isClosed && !name.includes('.');
  const guess = mayBeUsersOwn ? rightNameForGuess(name) : suggestBuiltIn(name);
  const candidates = [
    guess !== undefined || isInApigeeNamespace(name) ? builtInSpeltApartFrom(name) : undefined,
    guess ?? (scope.isNeverSet(name) ? (withoutStrayLetters(bundle, name) ?? asHeader(bundle, read)) : undefined),
  ];
  const mayHaveValue = (builtIn: string): boolean =>
    builtInNamed(builtIn)?.from !== 'policy' || scope.implicitWritersOf(builtIn).length > 0 || !scope.isClosed;
  return unique(candidates.filter((each) => each !== undefined)).filter(mayHaveValue);
}

const MAX_STRAY_LETTERS = 4;

/** `proxy.pathsuffix` for `gitproxy.pathsuffix`, where the bundle reads that too. */
function withoutStrayLetters(bundle: Bundle, name: string): string | undefined {
  const first = namespaceOf(name);
  if (!/^[a-z]+$/.test(first)) return undefined;
  const shortened = Array.from(first.slice(0, MAX_STRAY_LETTERS), (_, index) => name.slice(index + 1));
  return shortened.find((rest) => rest.includes('.') && isAlwaysSet(rest) && variableScopeOf(bundle).isRead(rest));
}

/** `request.header.x-request-id` for `x-request-id`. */
function asHeader(bundle: Bundle, { name, text }: VariableRead): string | undefined {
  if (!isProxy(bundle)) return undefined;
  const scope = variableScopeOf(bundle);
  const header = `request.header.${name}`;
  if (scope.explicitWritesOf(header).some((write) => write.name === header)) return header;
  if (!name.includes('-')) return undefined;
  const filledHeader = text?.element.name === 'Header' ? attributeOf(text.element, 'name')?.value : undefined;
  if (sameIgnoringCase(filledHeader ?? '', name) && /^[A-Z].*[a-z]/.test(name)) return header;
  const isUsualHeader = /^x-[\w-]+$|^content-(?:type|length)$/i.test(name);
  return scope.isClosed && (isUsualHeader || scope.isRead(header)) ? header : undefined;
}

/** `reply.body` for `reply.content`, where `reply` is a message that the bundle makes. */
export function suggestMember(bundle: Bundle, { name }: VariableRead): string | undefined {
  const writes = variableScopeOf(bundle).explicitWritesOf(name);
  const [message] = writes;
  const areMessagesAbove = writes.every((write) => write.extent === 'message' && write.name !== name);
  if (!message || builtInNamed(message.name) || !areMessagesAbove) return undefined;
  const member = name.slice(message.name.length);
  if (['request', 'response'].some((kind) => builtInNamed(kind + member))) return undefined;
  const right = ['response', 'request']
    .map((kind) => suggestBuiltIn(kind + member))
    .find((each) => /^re(?:quest|sponse)\./.test(each ?? ''));
  return right?.replace(/^\w+/, () => message.name);
}

/** The built-in that a write was meant for, when nothing reads the name as written. */
export function suggestBuiltInForWrite(bundle: Bundle, { name, extent }: VariableWrite): string | undefined {
  if (extent === 'prefix' || !name.includes('.') || builtInNamed(name)) return undefined;
  const right = builtInMisspeltAs(name);
  if (right === undefined || builtInNamed(right)?.from === 'policy') return undefined;
  return variableScopeOf(bundle).isRead(name) || isUsedOutside(bundle, name) ? undefined : right;
}
