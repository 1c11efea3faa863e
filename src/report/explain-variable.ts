import { variableKey } from '../analysis/logic/formula';
import type { VariableRead } from '../analysis/variables/accesses';
import { variableScopeOf } from '../analysis/variables/scope';
import { flowNodesOf } from '../analysis/variables/timing';
import { builtInNamed, namespaceOf } from '../apigee/built-in-variables';
import { parseFailureVariable, prefixFits } from '../apigee/failure-variables';
import { isFaultCode, policyTypes } from '../apigee/faults';
import { NAMED_FAMILIES } from '../apigee/policy-variables';
import { linesOf, shownPathOf } from '../bundle/files';
import type { Bundle } from '../bundle/model';
import { unique } from '../collections';
import { relativePath } from '../sources/paths';
import { list, logSafe, quote } from '../text/words';
import { table, wrapList } from './table';

const WHEN: Record<string, string> = {
  'proxy-request': 'It has a value from the start of the request.',
  'target-request': "It has a value from the target's request flow on.",
  'target-response': "It has a value from the target's response flow on.",
  event: 'It has a value in an EventFlow.',
  error: 'It has a value once a fault has been raised.',
  'post-client': 'It has a value in the PostClientFlow.',
  policy: 'It has a value once a policy has set it.',
};

export function explainBuiltIn(name: string): string | undefined {
  const builtIn = builtInNamed(name);
  if (builtIn) {
    const { pattern, holds, from, undocumented } = builtIn;
    const sentences = [
      `${pattern} is a built-in variable${holds === undefined ? '' : `: ${holds}`}.`,
      WHEN[from],
      undocumented && 'Google does not document it.',
    ];
    return sentences.filter(Boolean).join('\n');
  }
  const flag = parseFailureVariable(name);
  const failing = flag ? [...policyTypes.keys()].filter((type) => prefixFits(flag, type)) : [];
  if (flag && failing.length > 0) {
    const subject = flag.policy === '' ? 'a policy' : `the policy named ${quote(flag.policy)}`;
    const meaning =
      flag.suffix === 'failed'
        ? `is true once ${subject} has failed. Test it with: ${name} = true`
        : `describes the fault once ${subject} has failed.`;
    return `${name} ${meaning}\nIt is set by policies of type ${list(failing)}.`;
  }
  const families = NAMED_FAMILIES.get(namespaceOf(name));
  if (!families || name.split('.').length < 3 || isFaultCode(name)) return undefined;
  const members = unique(families.flatMap((family) => family.members));
  const types = families.map(({ type }) => type);
  const opening = `${namespaceOf(name)}.<policy>.* is set when the ${list(types, 'or')} policy of that name has run. Known endings:`;
  return [opening, ...wrapList(members, 76).map((line) => `  ${line}`)].join('\n');
}

/** Undefined when the bundle has nothing to do with the variable. */
export function describeUses(bundle: Bundle, name: string, cwd: string): string | undefined {
  const scope = variableScopeOf(bundle);
  const row = (
    verb: string,
    access: Pick<VariableRead, 'file' | 'locate' | 'policy' | 'condition' | 'name'>,
  ): string[] => {
    const { line, column } = linesOf(access.file).positionOf(access.locate().start);
    const stages = unique(flowNodesOf(bundle, access).map(({ stage }) => stage.replace('-', ' ')));
    return [
      verb,
      `${relativePath(cwd, access.file.path)}:${line}:${column}`,
      access.policy?.name ?? (access.condition ? 'Condition' : 'connection'),
      stages.join(', '),
    ].map(logSafe);
  };
  const rows = [
    ...scope
      .implicitWritersOf(name)
      .map((policy) => row('set', { name, policy, file: policy.file, locate: () => policy.element })),
    ...scope.explicitWritesOf(name).map((write) => row('set', write)),
    ...scope.reads
      .filter((read) => variableKey(read.name) === variableKey(name) || read.name.startsWith(`${name}.`))
      .map((read) => row('read', read)),
  ];
  if (rows.length === 0) return undefined;
  const caveat = scope.isClosed ? [] : ['  Code or shared flows that policy-lint cannot read may set it too.'];
  return [logSafe(`${shownPathOf(bundle, cwd)}: ${name}`), ...table(rows, '  '), ...caveat].join('\n');
}
