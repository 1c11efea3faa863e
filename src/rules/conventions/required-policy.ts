import { withoutFinalSlash } from '../../analysis/flow/base-paths';
import { flowGraphOf } from '../../analysis/flow/graph';
import { isStepRun, type EntryPoint, type FlowNode, type StepRun } from '../../analysis/flow/node';
import { mayRunBefore } from '../../analysis/flow/order';
import { examplesIn, VERBS } from '../../analysis/flow/requests';
import { PathSearch, type FoundPath } from '../../analysis/flow/search';
import { checksCredentials } from '../../analysis/credentials';
import { continuesBySetting } from '../../analysis/faults/policy-failure';
import { negate } from '../../analysis/logic/formula';
import { changesIn } from '../../analysis/variables/effects';
import { variableFactsOf } from '../../apigee/policy-variables';
import { basePathOf, raisesWhenRun } from '../../bundle/endpoint';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { calledSharedFlow, childText, flowHooksOf, showsAllSteps } from '../../bundle/policy-lookup';
import { listsOf, type Declared } from '../../bundle/project/environments';
import { unique } from '../../collections';
import { variablesOf } from '../../languages/condition/ast';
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
  needsSharedFlows: true,
  docs: {
    summary: 'A call that reaches a backend without passing a policy that your team requires.',
    why: 'The option "groups" lists what is required. Each call must pass one member of each group, wherever that stands: in a PreFlow, in every Flow, in a shared flow, or in a flow hook of every environment. A policy does not count if it is disabled, or if the call goes on when it fails. The finding names a call that gets through.',
    wrong: example('request.verb = "POST"'),
    right: example(),
  },
  check({ bundle, settings, report, skip }) {
    const { required } = settings.conventions;
    const { entryPoints, complete } = required.length > 0 ? flowGraphOf(bundle) : { entryPoints: [], complete: true };
    for (const entryPoint of entryPoints.filter(({ endpoint }) => endpoint.kind === 'proxy')) {
      for (const group of required.filter((each) => !isHookedEverywhere(bundle, each))) {
        const verdict = judge(bundle, entryPoint, group, complete);
        if (typeof verdict === 'string')
          skip(
            entryPoint.endpoint.file,
            `required-policy cannot tell whether every call passes ${group.label}: ${verdict}`,
          );
        else if (verdict) report(verdict);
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

/** Undefined when every call passes a member; a text where there is no telling. */
function judge(
  bundle: Bundle,
  entryPoint: EntryPoint,
  group: RequiredGroup,
  isGraphWhole: boolean,
): Report | string | undefined {
  const runs = entryPoint.nodes.filter(isStepRun);
  const members = runs.filter(({ step: { reference } }) => reference.policy && isMember(group, reference.policy));
  const counting = members.filter((run) => flawOf(bundle, run) === undefined);
  const unseen = runs.filter(({ step: { reference } }) =>
    !reference.policy
      ? reference.match === 'undecidable'
      : callsUnseenFlow(bundle, reference.policy) && !isMember(group, reference.policy),
  );
  const search = new PathSearch(entryPoint, changesIn(bundle), examplesFor(entryPoint), [group.except]);
  const avoiding = (nodes: FlowNode[]): ReturnType<PathSearch['find']> =>
    search.find({
      to: entryPoint.nodes.filter(({ kind }) => kind === 'backend'),
      avoiding: new Set(nodes),
      assuming: negate(group.except),
    });

  const open = avoiding(counting);
  if (open === 'none' && isGraphWhole) return undefined;
  const call = unseen.length > 0 ? avoiding([...counting, ...unseen]) : open;
  if (call === 'unknown' || !isGraphWhole) return 'the proxy is too complex';
  if (call === 'none' || !showsAllSteps(bundle) || flowHooksOf(bundle).includes(undefined))
    return 'a shared flow or Step that may hold one is not in this run';
  return describeCall(bundle, entryPoint, group, call, members);
}

function callsUnseenFlow(bundle: Bundle, callout: Policy): boolean {
  return callout.type === 'FlowCallout' && callout.enabled !== false && !calledSharedFlow(bundle, callout);
}

/** Why a member does not count where it stands, as a clause. */
function flawOf(bundle: Bundle, run: StepRun): string | undefined {
  const chain = [...run.callers, run.step].flatMap(({ reference }) => reference.policy ?? []);
  const member = run.step.reference.policy;
  if (!member || member.enabled === false) return 'it is disabled';
  if (variableFactsOf(member.type).authenticates && !checksCredentials(member))
    return 'its operation checks no credentials';
  const goesOn =
    chain.some(({ continueOnError }) => continueOnError === true) ||
    (continuesBySetting(member) && /^(?:Generate|Refresh)/.test(childText(member, 'Operation') ?? ''));
  return goesOn && !isFailureRaised(bundle, run, chain) ? 'the call goes on when it fails' : undefined;
}

/** A later RaiseFault, before any backend, has a Condition on the outcome. */
function isFailureRaised(bundle: Bundle, run: StepRun, chain: Policy[]): boolean {
  const showsOutcome = ({ name }: { name: string }): boolean =>
    chain.some((each) => name.includes(`.${each.name}.`)) || /^\w+\.failed$|^fault\.name$/.test(name);
  const raising = flowGraphOf(bundle).runs.filter(
    ({ step: later, stage }) =>
      stage.endsWith('request') &&
      raisesWhenRun(later) &&
      later.condition &&
      variablesOf(later.condition.parsed).some(showsOutcome),
  );
  return mayRunBefore([run], raising);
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

function examplesFor({ nodes }: EntryPoint): Map<string, string[]> {
  const written = (variable: string): string[] =>
    nodes.flatMap(({ tested }) => examplesIn(tested?.condition, variable));
  return new Map([
    ['request.verb', unique([...VERBS, ...written('request.verb'), 'OPTIONS', 'HEAD'])],
    ['proxy.pathsuffix', unique([...written('proxy.pathsuffix').slice(0, MAX_EXAMPLES), '/', '/other'])],
  ]);
}

const MAX_EXAMPLES = 50;

function describeCall(
  bundle: Bundle,
  { endpoint }: EntryPoint,
  group: RequiredGroup,
  { path, values }: FoundPath,
  members: StepRun[],
): Report {
  const named = `${values.get('request.verb') ?? 'A call to'} ${withoutFinalSlash(basePathOf(endpoint)?.value ?? '').replace(/^\/$/, '')}${values.get('proxy.pathsuffix') ?? ''}`;
  const near = members.find((run) => path.some((node) => node === run || node.tested === run.step));
  const nearPolicy = near?.step.reference.policy;
  const reason = near && (flawOf(bundle, near) ?? "its Step's Condition can be false");
  const flow = path.find(
    (node, index) =>
      node.tested?.element.name === 'Flow' &&
      node.endpoint === endpoint &&
      path[index + 1] === node.next &&
      node.next !== node.otherwise,
  )?.tested;
  const [root] = endpoint.file.roots;
  return {
    file: endpoint.file,
    range: flow ? startTagRange(flow.element) : root ? nameRange(root) : span(0, 0),
    message: `${named} can reach a backend without passing ${group.label}, which the configuration requires.${nearPolicy ? ` ${quote(nearPolicy.name)} does not count, as ${reason}.` : ''} Run one for every call, or list the call under "except".`,
    related: nearPolicy && seePolicy(nearPolicy),
  };
}
