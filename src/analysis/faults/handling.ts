// Works out which rule Apigee runs for each fault of an endpoint.
import {
  FAULT_NAME,
  knownPrefixes,
  parseFailureVariable,
  prefixesOf,
  prefixFits,
  type FailureVariable,
} from '../../apigee/failure-variables';
import { faultsOf, lastPart, platformFaults, type Fault } from '../../apigee/faults';
import { inEvaluationOrder, routesTo } from '../../bundle/endpoint';
import type { Bundle, Endpoint, FaultRule, Policy, Step } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { satisfies } from '../../languages/condition/matcher';
import { sameIgnoringCase } from '../../text/similar';
import { FALSE, guardOf, simplify, TRUE, type Formula } from '../logic/formula';
import { Logic } from '../logic/logic';
import { reasonForX } from '../platform';
import { arisesIn, attachedPoliciesOf } from './attachments';
import { usesFaultName } from './policy-failure';
import type {} from './shadowing';

export type Outcome = 'handled' | 'conditional' | 'default' | 'unhandled';

/** A fault that can arise in an endpoint. `policy` and `step` are undefined for the platform's. */
export interface Occurrence {
  fault: Fault;
  policy?: Policy;
  step?: Step;
}

export interface Handling extends Occurrence {
  outcome: Outcome;
  /** The FaultRules that may be chosen, in evaluation order. */
  rules: FaultRule[];
  /** Whether one of them is sure to be chosen. */
  alwaysMatched: boolean;
  /** Whether it may be that no rule we can see runs, default or other. */
  mayFallThrough: boolean;
  /** The DefaultFaultRule that may run when no rule is chosen. */
  fallback: FaultRule | undefined;
  /** The DefaultFaultRule that AlwaysEnforce may run after the chosen rule. */
  enforced: FaultRule | undefined;
  /** The one rule that is chosen has no Step for this fault, so the client gets the stock error. */
  runsNoStep: boolean;
}

export function policyOccurrences(
  bundle: Bundle,
  endpoint: Endpoint,
  wanted: (policy: Policy) => boolean = () => true,
): Occurrence[] {
  // Two shared flows may each have a policy of the same name, and nothing tells their faults apart.
  const seen = new Set<string>();
  return attachedPoliciesOf(bundle, endpoint).attachments.flatMap(({ policy, step, raises }) => {
    const key = `${policy.type} ${policy.name}`;
    if (!raises || step.phase !== 'flow' || seen.has(key) || !wanted(policy)) return [];
    seen.add(key);
    return confirmedFaults(policy).map((fault) => ({ fault, policy, step }));
  });
}

export function platformOccurrences(endpoint: Endpoint): Occurrence[] {
  return platformFaults.filter((fault) => !fault.unconfirmed && arisesIn(endpoint, fault)).map((fault) => ({ fault }));
}

function confirmedFaults(policy: Policy): Fault[] {
  const faults = faultsOf(policy.type).filter((fault) => !fault.unconfirmed && usesFaultName(policy, fault));
  const operation = childText(policy, 'Operation') ?? '';
  const isDocumented = faults.some(({ operations }) => operations?.includes(operation));
  return faults.filter(({ operations }) => !isDocumented || !operations || operations.includes(operation));
}

const NO_RULE_RUNS: Omit<Handling, keyof Occurrence> = {
  outcome: 'unhandled',
  rules: [],
  alwaysMatched: false,
  mayFallThrough: true,
  fallback: undefined,
  enforced: undefined,
  runsNoStep: false,
};

/** Runs an endpoint's fault handling for one fault at a time, as Apigee would. */
export class FaultRouter {
  private readonly rules: FaultRule[];
  private readonly callers: Endpoint[];
  private readonly logic: Logic;
  /** Policies that may have failed earlier in the request without ending it. */
  private readonly continuingPolicies: Policy[];
  private readonly continuingNames: Set<string>;
  private readonly ownNames: Set<string>;

  constructor(
    private readonly bundle: Bundle,
    private readonly endpoint: Endpoint,
  ) {
    this.rules = inEvaluationOrder(endpoint);
    this.logic = new Logic(this.rules.map(guardOf));
    const endpoints = bundle.endpoints;
    const proxies = endpoint.kind === 'target' ? endpoints.filter(({ kind }) => kind === 'proxy') : [];
    const routing = proxies.filter((proxy) => routesTo(proxy, endpoint));
    this.callers = routing.length > 0 ? routing : proxies;
    const attachments = endpoints.flatMap((flow) => attachedPoliciesOf(bundle, flow).attachments);
    this.continuingPolicies = attachments.filter(({ continues }) => continues).map(({ policy }) => policy);
    this.continuingNames = new Set(this.continuingPolicies.map(({ name }) => name));
    this.ownNames = new Set([...bundle.policies, ...attachments.map(({ policy }) => policy)].map(({ name }) => name));
  }

  route(occurrence: Occurrence): Handling {
    if (occurrence.fault.reachesNoRule) return { ...occurrence, ...NO_RULE_RUNS };
    const { endpoint, callers } = this;
    const guard = this.guardsFor(occurrence);
    const { rules, alwaysMatched } = this.choose(guard);
    const [only] = alwaysMatched && rules.length === 1 ? rules : [];

    // After a target's fault, the proxy's DefaultFaultRule runs but its FaultRules do not.
    const flows = [endpoint, ...callers];
    const runs = ({ defaultRule }: Endpoint): boolean | undefined =>
      defaultRule !== undefined && this.defaultRuns(defaultRule, guard(defaultRule));
    const defaults = flows.flatMap((each) => (runs(each) === false ? [] : (each.defaultRule ?? [])));
    const isSure = (each: Endpoint): boolean => runs(each) === true;
    const hasSureDefault = isSure(endpoint) || (callers.length > 0 && callers.every(isSure));

    let outcome: Outcome = only ? 'handled' : 'conditional';
    if (rules.length === 0 && hasSureDefault) outcome = 'default';
    if (rules.length === 0 && defaults.length === 0 && !flows.some(({ templated }) => templated)) outcome = 'unhandled';

    const raisesAgain = only?.steps.some((step) => guard(step) === TRUE && this.isRaiseFault(step));
    return {
      ...occurrence,
      outcome,
      rules,
      alwaysMatched,
      mayFallThrough: !alwaysMatched && !hasSureDefault,
      fallback: alwaysMatched ? undefined : defaults[0],
      enforced: rules.length > 0 && !raisesAgain ? defaults.find(({ alwaysEnforce }) => alwaysEnforce) : undefined,
      runsNoStep: only !== undefined && only.steps.every((step) => guard(step) === FALSE),
    };
  }

  /** X ignores a DefaultFaultRule's own Condition, and Edge obeys it. Undefined when it may or may not run. */
  private defaultRuns({ uncertain }: FaultRule, guard: Formula): boolean | undefined {
    if (guard === TRUE || (!uncertain && reasonForX(this.bundle) !== undefined)) return true;
    return guard === FALSE && this.bundle.external.profile === 'edge' ? false : undefined;
  }

  private choose(guard: (rule: FaultRule) => Formula): Pick<Handling, 'rules' | 'alwaysMatched'> {
    const { logic } = this;
    const rules: FaultRule[] = [];
    let untaken = logic.all;
    for (const rule of this.rules) {
      const formula = guard(rule);
      if (formula === FALSE) continue;
      const matches = logic.where(formula);
      if (logic.excludes(untaken, matches)) continue;
      rules.push(rule);
      untaken = logic.combine('without', untaken, matches) ?? untaken;
      if (untaken === logic.none) break;
    }
    return { rules, alwaysMatched: untaken === logic.none };
  }

  private isRaiseFault(step: Step): boolean {
    const attachments = attachedPoliciesOf(this.bundle, this.endpoint).byName.get(step.name?.value ?? '') ?? [];
    return attachments.some(({ policy, raises }) => raises && policy.type === 'RaiseFault');
  }

  private guardsFor(occurrence: Occurrence): (conditional: FaultRule | Step) => Formula {
    const decide = (atom: Formula): boolean | undefined => {
      if (atom.kind !== 'value') return undefined;
      const { matcher } = atom;
      if (atom.variable === FAULT_NAME) return matcher !== null && satisfies(matcher, occurrence.fault.name);
      const variable = parseFailureVariable(atom.variable);
      if (!variable || (matcher !== null && typeof matcher !== 'string')) return undefined;
      return this.failureVariableIs(variable, matcher, occurrence);
    };
    return (conditional) => {
      // An empty Condition most likely counts as none: enough for a table, though not for a proof.
      const isEmpty = conditional.condition?.text.value === '' && !conditional.uncertain;
      return isEmpty ? TRUE : simplify(guardOf(conditional), decide);
    };
  }

  private failureVariableIs(
    variable: FailureVariable,
    value: string | null,
    { fault, policy, step }: Occurrence,
  ): boolean | undefined {
    const named = variable.policy !== '';
    if (policy && (!named || variable.policy === policy.name) && prefixFits(variable, policy.type)) {
      if (fault.flagUnsure) return undefined;
      if (variable.suffix === 'failed' || value === null) return value === 'true';
      return variable.suffix === 'fault.name' && lastPart(value) !== fault.name ? false : undefined;
    }
    // Under an undocumented prefix, or in another case, the failing policy may set it all the same; so may its FlowCallout.
    const mayBeItsOwn = (type: string): boolean =>
      prefixesOf(type).every((prefix) => sameIgnoringCase(prefix, variable.prefix));
    const isInvolved =
      variable.policy === policy?.name ? mayBeItsOwn(policy.type) : variable.policy === step?.name?.value;
    const mayHaveFailedEarlier = named
      ? this.continuingNames.has(variable.policy)
      : this.continuingPolicies.some(({ type }) => prefixFits(variable, type));
    const isOwnPolicy = knownPrefixes().includes(variable.prefix) && (!named || this.ownNames.has(variable.policy));
    if (isInvolved || mayHaveFailedEarlier || !isOwnPolicy) return undefined;
    // The policy did not fail: its flag is false or unset, and its other variables are unset.
    if (variable.suffix !== 'failed') return value === null;
    return value === 'false' || value === null ? undefined : false;
  }
}

/** The faults for which Apigee tries the endpoint's FaultRules. */
export function faultsReaching(bundle: Bundle, endpoint: Endpoint): Occurrence[] {
  return [...policyOccurrences(bundle, endpoint), ...platformOccurrences(endpoint)].filter(
    ({ fault }) => !fault.reachesNoRule,
  );
}
