// Who may set a variable, in a bundle and the shared flows that it calls.
import { builtInNamed, fitsVariablePattern, isInApigeeNamespace, namespaceOf } from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { namesPolicy } from '../../apigee/flow-variables';
import { variableFactsOf, type VariableFamily } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { flowHooksOf, lacksPolicies, scopeOf, showsAllSteps } from '../../bundle/policy-lookup';
import { getOrCreate, groupBy, memoizeByObject, memoizeByText, unique } from '../../collections';
import { variableKey } from '../logic/formula';
import { scriptMaySet } from '../scripts/programs';
import { applies } from '../structure/nodes';
import { accessesOf, type Accesses, type VariableRead, type VariableWrite } from './accesses';

export class VariableScope {
  readonly reads: VariableRead[];
  readonly writes: VariableWrite[];
  private readonly all: Accesses[];
  private readonly byName: Map<string, VariableWrite[]>;
  private readonly prefixes: Map<string, VariableWrite[]>;
  private readonly prefixLengths: number[];

  private readsByName: Map<string, VariableRead[]> | undefined;
  private families: Map<string, { policy: Policy; start: string; pattern?: string }[]> | undefined;

  constructor(private readonly bundle: Bundle) {
    this.all = scopeOf(bundle).bundles.map(accessesOf);
    this.reads = this.all.flatMap(({ reads }) => reads);
    this.writes = this.all.flatMap(({ writes }) => writes);
    this.byName = groupBy(this.writes, ({ name }) => variableKey(name));
    this.prefixes = groupBy(
      this.writes.filter(({ extent }) => extent === 'prefix'),
      ({ name }) => name,
    );
    this.prefixLengths = unique(Array.from(this.prefixes.keys(), ({ length }) => length))
      .filter((length) => length > 0 && length <= MAX_PREFIX_LENGTH)
      .sort((a, b) => b - a);
  }

  /** Whether we can see everything that may set a variable: a whole proxy, with no code that we cannot read. */
  get isClosed(): boolean {
    return (
      scopeOf(this.bundle).complete &&
      !this.all.some(({ opaquePolicies }) => opaquePolicies.size > 0) &&
      seesWholeProxy(this.bundle)
    );
  }

  /** The writes of the name itself, of a message that holds it, or of a prefix of it. */
  explicitWritesOf(name: string): VariableWrite[] {
    const writes = [...(this.byName.get(variableKey(name)) ?? [])];
    for (const above of namesAbove(name)) for (const write of this.byName.get(above) ?? []) writes.push(write);
    for (const length of this.prefixLengths)
      if (length <= name.length) for (const write of this.prefixes.get(name.slice(0, length)) ?? []) writes.push(write);
    return writes;
  }

  /** Whether the bundle sets it or the configuration declares it. Writing `request` does not set `request.typo`. */
  readonly isSetByUser: (name: string) => boolean = memoizeByText((name) => {
    const isOwn = (write: VariableWrite): boolean =>
      write.name === name || write.extent === 'prefix' || !builtInNamed(write.name);
    return isUsedOutside(this.bundle, name) || this.explicitWritesOf(name).some(isOwn);
  });

  /** The policies that set it by themselves, as VerifyAPIKey sets `client_id`. */
  implicitWritersOf(name: string): Policy[] {
    this.families ??= groupBy(
      scopeOf(this.bundle).policies.flatMap((policy) =>
        familiesOf(policy).flatMap(({ prefix, members }) =>
          prefix === ''
            ? members.map((pattern) => ({ policy, start: namespaceOf(pattern), pattern }))
            : { policy, start: prefix.replace('<policy>', () => policy.name) },
        ),
      ),
      ({ start }) => namespaceOf(start),
    );
    const families = this.families.get(namespaceOf(name)) ?? [];
    return families
      .filter(({ start, pattern }) =>
        pattern === undefined ? name.startsWith(start) : fitsVariablePattern(pattern, name),
      )
      .map(({ policy }) => policy);
  }

  /** Apigee, a policy or the bundle sets it. */
  isKnown(name: string): boolean {
    return builtInNamed(name) !== undefined || this.isSetByUser(name) || this.implicitWritersOf(name).length > 0;
  }

  /** Nothing that we can see sets it, and it lies in no family that Apigee may add to. */
  isNeverSet(name: string): boolean {
    return (
      !this.isKnown(name) &&
      !isInApigeeNamespace(name) &&
      !namesPolicy(namespaceOf(name)) &&
      !parseFailureVariable(name) &&
      !scopeOf(this.bundle).bundles.some((member) => scriptMaySet(member, name))
    );
  }

  /** The reads of the name, and of those below it. */
  readsOf(name: string): readonly VariableRead[] {
    if (!this.readsByName) {
      this.readsByName = new Map();
      for (const read of this.reads)
        for (const key of [variableKey(read.name), ...namesAbove(read.name)])
          getOrCreate(this.readsByName, key, (): VariableRead[] => []).push(read);
    }
    return this.readsByName.get(variableKey(name)) ?? [];
  }

  isRead(name: string): boolean {
    return this.readsOf(name).length > 0;
  }
}

/** The families that the policy sets with its settings. */
export const familiesOf = memoizeByObject(({ file, element, type }: Policy): VariableFamily[] =>
  (variableFactsOf(type).sets ?? []).filter(
    ({ unsetWhen }) => !unsetWhen || !applies(file.text, { element }, { when: unsetWhen }),
  ),
);

const MAX_PREFIX_LENGTH = 100;
const MAX_PARTS = 8;

/** `a` and `a.b` for `a.b.c`. */
export function namesAbove(name: string, limit = MAX_PARTS): string[] {
  const above: string[] = [];
  for (let dot = name.indexOf('.'); dot !== -1 && above.length < limit; dot = name.indexOf('.', dot + 1))
    above.push(name.slice(0, dot));
  return above;
}

/** A shared flow works on its caller's variables and policies, so only a proxy can show them all. */
export const seesWholeProxy = memoizeByObject(
  (bundle: Bundle): boolean =>
    bundle.sharedFlowNames.length === 0 &&
    bundle.endpoints.length > 0 &&
    showsAllSteps(bundle) &&
    bundle.steps.every(({ reference }) => reference.policy),
);

export const variableScopeOf = memoizeByObject((bundle: Bundle) => new VariableScope(bundle));

export function writesVariable(bundle: Bundle, name: string): boolean {
  return variableScopeOf(bundle).isSetByUser(name);
}

/** False for a shared flow, whose inputs are set and whose outputs are read by callers that we do not see. */
export function isProxy(bundle: Bundle): boolean {
  return !lacksPolicies(bundle) && bundle.sharedFlowNames.length === 0 && bundle.endpoints.length > 0;
}

/** Whether the configuration declares the variable, or a flow hook sets or reads it. */
export function isUsedOutside(bundle: Bundle, name: string): boolean {
  const uses = (hook: VariableScope): boolean =>
    hook.isSetByUser(name) || hook.implicitWritersOf(name).length > 0 || (!builtInNamed(name) && hook.isRead(name));
  return (
    bundle.external.hasVariable(name) ||
    flowHooksOf(bundle).some((hook) => hook && hook !== bundle && uses(variableScopeOf(hook)))
  );
}
