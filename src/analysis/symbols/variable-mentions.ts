// Finds where a bundle reads and sets variables.
import { builtInNamed, MESSAGE_MEMBER } from '../../apigee/built-in-variables';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, SourceFile } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { matchesOf } from '../../text/match-at';
import { span } from '../../text/range';
import { scriptsOf, type PolicyScript } from '../scripts/scripts';
import { accessesOf, type Access, type VariableWrite } from '../variables/accesses';
import { namesAbove, variableScopeOf } from '../variables/scope';
import type { Mention } from './mention';

/** The files in which a variable's name may stand. */
export function textsOf(bundle: Bundle): SourceFile[] {
  const resources = bundle.resources.filter(({ type }) => ['jsc', 'js', 'py', 'properties'].includes(type));
  return [...bundle.files, ...resources.map((resource) => resource.read())];
}

/** The literal starts of the names that scripts compute and read, as in `getVariable("order." + key)`. */
export function computedReadsOf(bundle: Bundle): Access[] {
  return scriptsOf(bundle).flatMap(({ reads, file, locate }) =>
    reads
      .filter(({ isPrefix }) => isPrefix)
      .map(({ name, start }) => ({ name, file, locate: ({ end } = span(0, name.length)) => locate(span(start, end)) })),
  );
}

/** A call whose argument does not start with a piece of the name, as in `getVariable(prefix + ".id")`. */
const COMPUTED_CALL = /\b(?:get|set|remove)Variable\s{0,99}\(\s{0,99}(?!["'`][\w.-])[^\s)]/;

export function computesNames({ file }: PolicyScript): boolean {
  return COMPUTED_CALL.test(file.text);
}

const RECEIVER = /([\w$]+|[)\]])\s*\??\.\s*(?:get|set|remove)Variable\s*\(\s*["'`]$/;

/** As in `cache.getVariable("a")`, where the object may or may not be Apigee's. */
export function isCallOnOtherObject({ file, range: { start } }: Mention): boolean {
  const receiver = RECEIVER.exec(file.text.slice(Math.max(0, start - 200), start))?.[1];
  return receiver !== undefined && receiver !== 'context' && receiver !== 'flow';
}

/** Calls that the analysis has no need of: removals, and reads in Python. */
const OTHER_CALL = /\b(?:get|remove)Variable\s{0,9}\(\s{0,9}(["'])([\w.-]{1,300})(?=\1\s{0,9}\))/g;

/** `known` holds the writes that tell which names are messages. */
export function variableMentions(
  bundle: Bundle,
  known: readonly VariableWrite[] = variableScopeOf(bundle).writes,
): Mention[] {
  const { reads, writes } = accessesOf(bundle);
  const messageOf = messageFinder(known);
  const mention = (access: Access, role: Mention['role']): Mention | [] => {
    const name = messageOf(access.name) ?? access.name;
    const prefixElement = role === 'definition' && access.policy && variableFactsOf(access.policy.type).prefixFrom;
    const prefix = prefixElement && access.policy && childText(access.policy, prefixElement);
    const impliedPrefix = prefix ? `${prefix}.` : '';
    if (name.length <= impliedPrefix.length) return [];
    return {
      kind: 'variable',
      role: name === access.name ? role : 'reference',
      name,
      file: access.file,
      range: access.locate(span(0, name.length - impliedPrefix.length)),
      impliedPrefix,
    };
  };
  const inOtherCalls = textsOf(bundle).flatMap((file) =>
    matchesOf(OTHER_CALL, file.text).map(({ 0: call, 2: name = '', index }): Access => ({
      name,
      file,
      locate: ({ end } = span(0, name.length)) => span(index + call.length - name.length, end),
    })),
  );
  const computedMembers = computedReadsOf(bundle).filter(({ name }) => messageOf(name) !== undefined);
  return [
    ...writes
      .filter(({ name, extent }) => extent !== 'prefix' || messageOf(name) !== undefined)
      .flatMap((write) => mention(write, 'definition')),
    ...[...reads, ...inOtherCalls, ...computedMembers].flatMap((read) => mention(read, 'reference')),
  ];
}

/** Finds the bundle's own message that a name is a member of: `reply` for `reply.status.code`. */
function messageFinder(writes: readonly VariableWrite[]): (name: string) => string | undefined {
  const own = new Set(writes.flatMap(({ name, extent }) => (extent === 'prefix' ? [] : name)));
  const messages = new Set(writes.flatMap(({ name, extent }) => (extent === 'message' ? name : [])));
  const isMemberOf = (name: string, above: string): boolean => {
    const member = name.slice(above.length);
    const isListed =
      MESSAGE_MEMBER.exec(member)?.index === 0 || ['request', 'response'].some((each) => builtInNamed(each + member));
    // A plain variable may hold a copy of a message, but `order.path` beside `order` may be a variable of its own.
    if (!messages.has(above))
      return isListed && (!own.has(name) || /^\.(?:header|queryparam|formparam)\./.test(member));
    return isListed || !own.has(name);
  };
  return (name) =>
    namesAbove(name).findLast((above) => own.has(above) && !builtInNamed(above) && isMemberOf(name, above));
}
