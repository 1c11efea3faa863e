import { accessOf, type RouteAccess } from '../../analysis/access/access';
import {
  proxyEntryPointsOf,
  type JudgedCell,
  cellsOf,
  configuredSource,
  reachesBackend,
} from '../../analysis/access/cells';
import { isOddPath } from '../../analysis/access/request-classes';
import { checksCredentials } from '../../analysis/credentials';
import { isStepRun, type EntryPoint, type StepRun } from '../../analysis/flow/node';
import { variablesOfRequest } from '../../analysis/flow/requests';
import { formulaOf, negate } from '../../analysis/logic/formula';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { childText, flowHooksOf } from '../../bundle/policy-lookup';
import { listsOf, type Declared } from '../../bundle/project/environments';
import { unique } from '../../collections';
import { evaluate } from '../../languages/condition/evaluate';
import { memberOf, scalarOf } from '../../languages/json/lenient';
import { span } from '../../text/range';
import { quote } from '../../text/words';
import { nameRange, startTagRange } from '../../xml/tree';
import { configured, policy, preFlow, proxy, routeTo, step, target } from '../examples';
import { seePolicy, type Example, type Report, type Rule } from '../rule';
import type { RequiredGroup } from './conventions';

const example = (condition?: string): Example => ({
  ...configured('required-policy', { groups: [{ types: ['VerifyAPIKey'] }] }),
  ...policy('VerifyAPIKey', 'Verify-Key'),
  ...target('orders'),
  ...proxy(preFlow(step('Verify-Key', condition)), routeTo('orders')),
});

export const requiredPolicy: Rule = {
  id: 'required-policy',
  defaultLevel: 'off',
  category: 'security',
  needsSharedFlows: true,
  docs: {
    summary: 'A request that reaches a backend without passing a policy that your team requires.',
    why: 'The option "groups" lists what is required. Each request must pass one member of each group, wherever that stands: in a PreFlow, in every Flow, in a shared flow, or in a flow hook of every environment. A policy does not count if it is disabled, or if the request goes on when it fails. The finding names a request that gets through.',
    wrong: example('request.verb = "POST"'),
    right: example(),
  },
  check({ bundle, settings, report, skip }) {
    for (const group of settings.conventions.required.filter((each) => !isHookedEverywhere(bundle, each))) {
      for (const entryPoint of proxyEntryPointsOf(bundle)) {
        const cells = cellsPassingBy(bundle, entryPoint, group);
        const mayBeHooked = flowHooksOf(bundle).includes(undefined);
        const open = cells?.find(({ access }) => access.level !== 'unknown' && !mayBeHooked);
        const reason = cells
          ? 'a shared flow, Step or Condition on the way cannot be read in this run'
          : 'the proxy is too complex';
        if (open) report(describe(entryPoint, group, open));
        else if (cells?.length !== 0)
          skip(
            entryPoint.endpoint.file,
            `required-policy cannot tell whether every request passes ${group.label}: ${reason}`,
          );
      }
    }
  },
};

function isMember({ types, isSharedFlow }: RequiredGroup, candidate: Policy): boolean {
  return (
    types.includes(candidate.type) ||
    (candidate.type === 'FlowCallout' && isSharedFlow(childText(candidate, 'SharedFlowBundle') ?? ''))
  );
}

/** The requests that may reach a backend without passing a member, the plainest first. Undefined when there are too many. */
function cellsPassingBy(bundle: Bundle, entryPoint: EntryPoint, group: RequiredGroup): JudgedCell[] | undefined {
  const { except } = group;
  const isCheck = (candidate: Policy): boolean => isMember(group, candidate) && !checksNothing(candidate);
  return cellsOf(entryPoint, [configuredSource(entryPoint, except ? [except] : [])])
    ?.flatMap((cell) => {
      const isExempt = except ? evaluate(except, variablesOfRequest({ ...cell.request, path: cell.fullPath })) : false;
      if (isExempt === true) return [];
      const access = accessOf(
        { bundle, entryPoint, isCheck },
        cell.request,
        isExempt ? negate(formulaOf(isExempt)) : undefined,
      );
      return reachesBackend(access) && access.level !== 'checked' ? { ...cell, access } : [];
    })
    .sort((a, b) => Number(isOddPath(a.path.sample)) - Number(isOddPath(b.path.sample)));
}

function checksNothing(member: Policy): boolean {
  return variableFactsOf(member.type).authenticates !== undefined && !checksCredentials(member);
}

function isHookedEverywhere(bundle: Bundle, group: RequiredGroup): boolean {
  const environments = bundle.project?.environments;
  const owners = unique(
    environments?.lists.flatMap(({ scope, owner }) => (scope === 'environment' ? owner : [])) ?? [],
  );
  const guards = ({ name, node }: Declared): boolean => {
    const point = scalarOf(memberOf(node, 'flowHookPoint') ?? memberOf(node, 'name')) ?? node.key ?? '';
    // A hook goes on after a failure unless it says otherwise.
    if (!point.startsWith('Pre') || scalarOf(memberOf(node, 'continueOnError')) !== 'false') return false;
    const alwaysRuns = ({ condition, reference: { policy: run } }: Step): boolean =>
      !condition && run?.enabled === true && run.continueOnError === false && isMember(group, run);
    return group.isSharedFlow(name) || bundle.findSharedFlow(name)?.steps.some(alwaysRuns) === true;
  };
  return (
    owners.length > 0 &&
    owners.every((owner) =>
      listsOf(environments, 'flowhooks').some((each) => each.owner === owner && each.items.some(guards)),
    )
  );
}

function describe(
  { endpoint, nodes }: EntryPoint,
  group: RequiredGroup,
  { request, fullPath, access }: JudgedCell,
): Report {
  const mayBeMeant = ({ step, choice }: StepRun): boolean => {
    const { policy: member } = step.reference;
    if (!member || !isMember(group, member) || (choice && choice !== access.flow)) return false;
    return member.enabled === false || checksNothing(member) || step.condition !== undefined;
  };
  const near = (access.checks[0] ?? nodes.filter(isStepRun).find(mayBeMeant))?.step.reference.policy;
  const [root] = endpoint.file.roots;
  const whole = root ? nameRange(root) : span(0, 0);
  const remark = near ? ` ${quote(near.name)} does not count, as ${flawOf(near, access)}.` : '';
  return {
    file: endpoint.file,
    range: access.flow?.owner === endpoint ? startTagRange(access.flow.element) : whole,
    message: `${request.verb} ${fullPath || '/'} can reach a backend without passing ${group.label}, which the configuration requires.${remark} Run one for every request, or list the request under "except".`,
    related: near && seePolicy(near),
    // Another request may have been named, with another Flow.
    formerly: [whole, ...endpoint.flows.map((flow) => startTagRange(flow.element))]
      .slice(0, MAX_FORMER_RANGES)
      .map((range) => ({ range })),
  };
}

const MAX_FORMER_RANGES = 200;

function flawOf(member: Policy, { level }: RouteAccess): string {
  if (member.enabled === false) return 'it is disabled';
  if (checksNothing(member)) return 'its operation checks no credentials';
  return level === 'ignored' ? 'the request goes on when it fails' : "its Step's Condition can be false";
}
