import { readTyposOf } from '../../analysis/typos/classify';
import { accessesOf } from '../../analysis/variables/accesses';
import { variableScopeOf } from '../../analysis/variables/scope';
import { describeScope } from '../../bundle/policy-lookup';
import { quote } from '../../text/words';
import { assignVariable, preFlow, proxy, SEND_ERROR, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (...steps: string[]): Example => ({
  ...SEND_ERROR,
  ...(steps.length > 0 ? assignVariable('Set-Tier', 'tier') : {}),
  ...proxy(preFlow(...steps, step('Send-Error', 'tier = "trial"'))),
});

export const unsetVariable: Rule = {
  id: 'unset-variable',
  defaultLevel: 'off',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'Any read of a variable that nothing in the bundle or its shared flows sets.',
    why: 'Flow hooks and optional settings make many such reads right, so this is off unless you list those under external.variables. It judges only a whole proxy with no Java callout, computed name or unseen shared flow.',
    wrong: example(),
    right: example(step('Set-Tier')),
  },
  check({ bundle, report }) {
    const scope = variableScopeOf(bundle);
    if (!scope.isClosed) return;
    const typos = new Set(readTyposOf(bundle).map(({ read }) => read));
    for (const read of accessesOf(bundle).reads) {
      if (typos.has(read) || !scope.isNeverSet(read.name)) continue;
      const message = `Nothing in ${describeScope(bundle)} sets ${quote(read.name)}. Set it, or list it under external.variables.`;
      report({ file: read.file, range: read.locate(), message });
    }
  },
};
