import { flowGraphOf } from '../../analysis/flow/graph';
import type { StepRun } from '../../analysis/flow/node';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { refusalOnX } from '../../analysis/platform';
import { isFilled, select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import { accessesOf } from '../../analysis/variables/accesses';
import { raisesWhenRun } from '../../bundle/endpoint';
import type { Bundle, Conditional } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { attributeOf, nameRange, startTagRange } from '../../xml/tree';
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
      const runs = runsOfPolicy(bundle, policy);
      const [excludes] = select({ element: root }, 'ExcludeErrorResponse');
      const keepsErrors =
        excludes && isFilled(file.text, excludes)
          ? valueAt(file.text, excludes) === 'false'
          : refusalOnX(bundle) === undefined;
      const skipsSome = Boolean(
        childText(policy, 'SkipCachePopulation')
          ?.replace(/\S*\.verb\b/g, '')
          .match(/[a-z]\.[a-z]/i),
      );
      if (keepsErrors && admitsErrors(bundle) && !skipsSome && !runs.some((run) => mentions(run, /status/)))
        report({
          file,
          range: excludes ? valueRangeOf(file.text, excludes) : nameRange(root),
          message: messages.errors,
        });

      const looksAtVerb = accessesOf(bundle).reads.some(
        (read) => read.policy === policy && /\.(?:verb|content)$|formparam/.test(read.name),
      );
      // A Flow for one path is most often for a resource that is only read.
      const open = runs.find(
        (run) => run.stage.endsWith('request') && !run.choice?.condition && !run.step.condition && !run.step.uncertain,
      );
      if (open && !looksAtVerb && !refusesOtherVerbs(bundle, open))
        report({
          file,
          range: nameRange(root),
          message: messages.verbs,
          related: [
            {
              file: open.step.owner.file,
              range: startTagRange(open.step.element),
              message: 'It runs for every verb here.',
            },
          ],
        });
    }
  },
};

function admitsErrors({ targets }: Bundle): boolean {
  return targets.some(({ file: { text, roots } }) =>
    roots
      .flatMap((element) => select({ element }, 'HTTPTargetConnection/Properties/Property'))
      .some(
        (node) =>
          attributeOf(node.element, 'name')?.value === 'success.codes' &&
          /\b[45](?:\d\d|xx)/i.test(valueAt(text, node)),
      ),
  );
}

function mentions({ step: { condition }, choice }: StepRun, word: RegExp): boolean {
  return [condition, choice?.condition].some((each) => word.test(each?.text.value ?? ''));
}

function refusesOtherVerbs(bundle: Bundle, cache: StepRun): boolean {
  // A RaiseFault ends the call, so what counts is that the test which leads to it comes first.
  const refusals = flowGraphOf(bundle).runs.filter(
    (run) =>
      raisesWhenRun(run.step) && (mentions(run, /\.verb\b/) || (run.choice !== undefined && !run.choice.condition)),
  );
  const deciding = new Set<Conditional | undefined>(refusals.flatMap(({ step, choice }) => [step, choice ?? step]));
  const tests = flowGraphOf(bundle).nodes.filter(
    ({ tested, stage }) => deciding.has(tested) && stage.endsWith('request'),
  );
  return mayRunBefore(tests, [cache]);
}
