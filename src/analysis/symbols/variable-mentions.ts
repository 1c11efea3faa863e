// The mentions that lie in the names of variables.
import { builtInNamed, MESSAGE_MEMBER } from '../../apigee/built-in-variables';
import { prefixesBeforePolicyNames, variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, SourceFile } from '../../bundle/model';
import { childText, scopeOf } from '../../bundle/policy-lookup';
import { groupBy } from '../../collections';
import { matchesOf } from '../../text/match-at';
import { span } from '../../text/range';
import { accessesOf, type Access } from '../variables/accesses';
import { namesAbove, variableScopeOf } from '../variables/scope';
import type { Mention } from './mention';

/** The files in which a variable's name may stand. */
function textsOf(bundle: Bundle): SourceFile[] {
  const resources = bundle.resources.filter(({ type }) => ['jsc', 'js', 'py', 'properties'].includes(type));
  return [...bundle.files, ...resources.map((resource) => resource.read())];
}

/** Found in the text itself, since a script may build such a variable's name from pieces. */
export function embeddedPolicyNames(
  bundle: Bundle,
  names = scopeOf(bundle).policies.map(({ name }) => name.trim()),
): Mention[] {
  const longestFirst = (texts: string[]): string[] => texts.toSorted((a, b) => b.length - a.length);
  const policyPrefix = new RegExp(
    `(?<![\\w./-])(?:private\\.)?(?:${longestFirst(prefixesBeforePolicyNames()).join('|').replaceAll('.', '\\.')})`,
    'gi',
  );
  const candidates = groupBy(longestFirst(names), (name) => name[0]);
  return textsOf(bundle).flatMap((file) =>
    matchesOf(policyPrefix, file.text).flatMap(({ 0: prefix, index }): Mention | [] => {
      const start = index + prefix.length;
      const name = candidates
        .get(file.text[start])
        ?.find((each) => file.text.startsWith(each, start) && !/[\w-]/.test(file.text.charAt(start + each.length)));
      if (
        name === undefined ||
        (file.text[start + name.length] !== '.' && builtInNamed(prefix + name)?.pattern === prefix + name)
      )
        return [];
      return { kind: 'policy', role: 'embedded', name, file, range: span(start, name.length) };
    }),
  );
}

/** Calls that the analysis has no need of: removals, and reads in Python. */
const OTHER_CALL = /\b(?:get|remove)Variable\s{0,9}\(\s{0,9}(["'])([\w.-]{1,300})(?=\1\s{0,9}\))/g;

export function variableMentions(bundle: Bundle): Mention[] {
  const { reads, writes } = accessesOf(bundle);
  const own = new Set(variableScopeOf(bundle).writes.map(({ name }) => name));
  /** A part of a message is a mention of the message. */
  const messageOf = (name: string): string =>
    namesAbove(name).find(
      (above) => own.has(above) && !builtInNamed(above) && MESSAGE_MEMBER.exec(name)?.index === above.length,
    ) ?? name;
  const mention = (access: Access, role: Mention['role']): Mention => {
    const name = messageOf(access.name);
    const prefixElement = role === 'definition' && access.policy && variableFactsOf(access.policy.type).prefixFrom;
    const prefix = prefixElement && access.policy && childText(access.policy, prefixElement);
    const impliedPrefix = prefix ? `${prefix}.` : '';
    const range = access.locate(span(0, name.length - impliedPrefix.length));
    return {
      kind: 'variable',
      role: name === access.name ? role : 'reference',
      name,
      file: access.file,
      range,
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
  return [
    ...writes.filter(({ extent }) => extent !== 'prefix').map((write) => mention(write, 'definition')),
    ...[...reads, ...inOtherCalls].map((read) => mention(read, 'reference')),
  ];
}
