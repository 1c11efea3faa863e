import { variableFactsOf } from '../../apigee/policy-variables';
import type { Step } from '../../bundle/model';
import { getOrCreate } from '../../collections';
import { oneLine, quote } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (...steps: string[]): Example => ({ ...policy('SpikeArrest', 'Smooth'), ...proxy(preFlow(...steps)) });

export const repeatedStep: Rule = {
  id: 'repeated-step',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A Quota, SpikeArrest, CORS or StatisticsCollector that runs twice in one list of Steps.',
    why: 'A limit that runs twice counts each request twice, and of several StatisticsCollectors only the last is recorded. Steps with different Conditions are left alone.',
    wrong: example(step('Smooth'), step('Smooth')),
    right: example(step('Smooth')),
  },
  check({ bundle, report }) {
    const seen = new Map<string, Step>();
    for (const each of bundle.steps) {
      const { owner, element, condition } = each;
      const run = each.reference.policy;
      const { whenRepeated, repeatsByType } = variableFactsOf(run?.type ?? '');
      if (!run?.enabled || whenRepeated === undefined || each.uncertain || each.reference.match !== 'exact') continue;
      const key = JSON.stringify([
        owner.file.path,
        element.parent?.start,
        repeatsByType ? run.type : run.name,
        oneLine(condition?.text.value ?? ''),
      ]);
      const first = getOrCreate(seen, key, () => each);
      if (first === each) continue;
      report({
        file: owner.file,
        range: each.name?.sourceRange() ?? element,
        message: `${repeatsByType ? `A ${run.type}` : quote(run.name)} has already run in this flow under the same Condition, ${whenRepeated}. Keep one of the two.`,
        related: [{ file: owner.file, range: startTagRange(first.element), message: 'The first.' }],
      });
    }
  },
};
