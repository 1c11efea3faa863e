import { entryPointOfSteps, flowGraphOf } from '../../analysis/flow/graph';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { variableKey } from '../../analysis/logic/formula';
import { select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import { changesIn, isOpaque } from '../../analysis/variables/effects';
import { isUsedOutside } from '../../analysis/variables/scope';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { quote } from '../../text/words';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const example = (variable: string): Example =>
  policyWith('SpikeArrest', 'Smooth', `<Rate ref="${variable}">30ps</Rate>`);

export const callerControlledLimit: Rule = {
  id: 'caller-controlled-limit',
  defaultLevel: 'warning',
  category: 'security',
  needsSharedFlows: true,
  docs: {
    summary: 'A Quota or SpikeArrest that takes its limit from the request.',
    why: 'A reference wins over the value in the policy. If it names a header or a parameter, a caller can send a limit of its own. The rule is silent where an earlier Step sets or removes that part of the request.',
    wrong: example('request.header.rate'),
    right: example('apiproduct.rate'),
  },
  check({ bundle, report }) {
    for (const policy of bundle.policies) {
      const { file, type } = policy;
      const [first, ...others] = (variableFactsOf(type).limits ?? [])
        .flatMap((path) => select(policy, path))
        .map((node) => ({ name: valueAt(file.text, node), file, range: valueRangeOf(file.text, node) }))
        .filter(
          ({ name }) =>
            /^(?:request|message)\.(?:header|queryparam|formparam)\./.test(name) &&
            !isReplacedBefore(bundle, policy, name),
        );
      if (!first) continue;
      report({
        file,
        range: first.range,
        message: `The caller sends ${quote(first.name)}, and a reference wins over the policy's own value, so a caller can set its own limit. Delete the reference, or name a variable that the proxy sets.`,
        related: others.map(({ range }) => ({ file, range, message: 'This comes from the request too.' })),
      });
    }
  },
};

function isReplacedBefore(bundle: Bundle, policy: Policy, written: string): boolean {
  const name = variableKey(written.replace(/^message/, 'request'));
  if (isUsedOutside(bundle, written)) return true;
  const runs = runsOfPolicy(bundle, policy);
  // A shared flow has no graph of its own, so its Steps are walked alone.
  const [owner] = bundle.flowFiles;
  const nodes =
    runs.length > 0 || !owner ? flowGraphOf(bundle).nodes : entryPointOfSteps(bundle, owner, bundle.steps).nodes;
  const editors = nodes.filter((node) => node.step && !isOpaque(bundle, node.step) && changesIn(bundle)(node, name));
  return mayRunBefore(
    editors,
    nodes.filter(({ step }) => step?.reference.policy === policy),
  );
}
