import { successCodesOf } from '../../analysis/flow/failures';
import { type RequestFacts, follow, type Visit } from '../../analysis/flow/follow';
import { flowGraphOf } from '../../analysis/flow/graph';
import { isStepRun, isRequestStage, isRaise, conditionsAround, type StepRun } from '../../analysis/flow/node';
import { runsOfPolicy } from '../../analysis/flow/order';
import { variablesOfRequest } from '../../analysis/flow/requests';
import { platformOf } from '../../analysis/platform';
import { isFilled, select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import { accessesOf } from '../../analysis/variables/accesses';
import { changesIn } from '../../analysis/variables/effects';
import { factsOfRequest } from '../../analysis/variables/known-values';
import type { Bundle, Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { type Lookup, evaluate } from '../../languages/condition/evaluate';
import { parseCondition } from '../../languages/condition/parse';
import { nameRange, startTagRange } from '../../xml/tree';
import { element, policyWith, proxy, step } from '../examples';
import type { Example, Rule } from '../rule';

const messages = {
  errors:
    'This cache keeps error replies, and serves them after the backend has recovered. Set <ExcludeErrorResponse> to true.',
  verbs:
    'Nothing limits this cache to GET, so a POST, PUT or DELETE with the same key is answered from it and never reaches the backend. Add request.verb != "GET" as <SkipCacheLookup> and <SkipCachePopulation>.',
};

const example = (...more: string[]): Example => ({
  ...policyWith(
    'ResponseCache',
    'Cache',
    '<CacheKey><KeyFragment ref="request.uri"/></CacheKey>',
    '<ExpirySettings><TimeoutInSeconds>60</TimeoutInSeconds></ExpirySettings>',
    ...more,
  ),
  ...proxy(element('PreFlow', `<Request>${step('Cache')}</Request>`, `<Response>${step('Cache')}</Response>`)),
});

export const unsafeCache: Rule = {
  id: 'unsafe-cache',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A ResponseCache that keeps errors, or answers a POST.',
    why: 'The policy looks only at its key. An error reply is a fault and skips the Step, unless the target lists it in success.codes. Edge then keeps it by default and Apigee X does not, so a missing ExcludeErrorResponse is reported only for Edge. A test of the verb or status in the policy, its Steps or their Flows counts as handling it.',
    wrong: example(),
    right: example(
      ...['Lookup', 'Population'].map((what) => `<SkipCache${what}>request.verb != "GET"</SkipCache${what}>`),
    ),
  },
  check({ bundle, report }) {
    for (const policy of bundle.policies.filter(({ type }) => type === 'ResponseCache')) {
      const { file, element: root } = policy;
      const [excludes] = select(policy, 'ExcludeErrorResponse');
      const keepsErrors =
        excludes && isFilled(file.text, excludes)
          ? valueAt(file.text, excludes) === 'false'
          : platformOf(bundle) === 'edge';
      if (keepsErrors && storesError(bundle, policy))
        report({
          file,
          range: excludes ? valueRangeOf(file.text, excludes) : nameRange(root),
          message: messages.errors,
        });

      const open = lookupOfWrite(bundle, policy);
      if (!open) continue;
      const related = [
        {
          file: open.step.owner.file,
          range: startTagRange(open.step.element),
          message: 'It runs for every verb here.',
        },
      ];
      report({ file, range: nameRange(root), message: messages.verbs, related });
    }
  },
};

function walksOf(bundle: Bundle, facts: RequestFacts): Visit[][] {
  return flowGraphOf(bundle).entryPoints.map((entryPoint) => follow(entryPoint, facts).visits);
}

/** The cache's Steps that such a request may pass, if its own setting does not skip it. */
function runsFor(cache: Policy, skipElement: string, walks: readonly Visit[][], lookUp: Lookup): StepRun[] {
  const skip = parseCondition(childText(cache, skipElement) ?? '').expression;
  if (skip && evaluate(skip, lookUp) !== false) return [];
  return walks.flat().flatMap(({ node }) => (isStepRun(node) && node.step.reference.policy === cache ? node : []));
}

/** An error reply gets as far as the cache only if the target counts it a success. */
function storesError(bundle: Bundle, cache: Policy): boolean {
  const status = bundle.targets.flatMap((each) => successCodesOf(each) ?? []).find((code) => Number(code) >= 400);
  if (status === undefined) return false;
  if (runsOfPolicy(bundle, cache).length === 0) return !childText(cache, 'SkipCachePopulation');
  const ofRequest = variablesOfRequest({ verb: 'GET' });
  const pinned: Lookup = (name) => (/^(?:response|message)\.status\.code$/.test(name) ? [status] : ofRequest(name));
  const runs = runsFor(cache, 'SkipCachePopulation', walksOf(bundle, { changes: changesIn(bundle), pinned }), pinned);
  return runs.some((run) => !isRequestStage(run));
}

/** The look-up that a write passes on its way to a backend. */
function lookupOfWrite(bundle: Bundle, cache: Policy): StepRun | undefined {
  const keyVaries = accessesOf(bundle).reads.some(
    ({ policy, via, name }) => policy === cache && via !== 'condition' && /\.(?:verb|content)$|formparam/.test(name),
  );
  // A Flow or a Condition most often limits the cache to a resource that is only read.
  const isForAll = (run: StepRun): boolean =>
    isRequestStage(run) && !run.choice?.condition && conditionsAround(run).length === 0;
  if (keyVaries || !runsOfPolicy(bundle, cache).some(isForAll)) return undefined;
  return ['POST', 'PUT', 'PATCH', 'DELETE']
    .flatMap((verb) => {
      const walks = walksOf(bundle, factsOfRequest(bundle, { verb }));
      const ofRequest = variablesOfRequest({ verb });
      const withoutHeaders: Lookup = (name) => ofRequest(name.replace(/^message/, 'request')) ?? [null];
      return walks.every(isRefused) ? [] : runsFor(cache, 'SkipCacheLookup', walks, withoutHeaders);
    })
    .find(isForAll);
}

function isRefused(visits: readonly Visit[]): boolean {
  return visits.some(({ node }) => isRaise(node)) && !visits.some(({ node }) => node.kind === 'backend');
}
