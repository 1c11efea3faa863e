import { follow } from '../../analysis/flow/follow';
import { entryPointOfSteps } from '../../analysis/flow/graph';
import { isStepRun, outerStepOf } from '../../analysis/flow/node';
import { childText } from '../../bundle/policy-lookup';
import { firstOfEach } from '../../collections';
import { quote } from '../../text/words';
import { element, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (called: string): Example => ({
  'audit.xml': '<SharedFlowBundle name="audit"/>',
  'policies/Call.xml': element('FlowCallout name="Call"', `<SharedFlowBundle>${called}</SharedFlowBundle>`),
  'sharedflows/default.xml': element('SharedFlow name="default"', step('Call')),
});

export const circularSharedFlow: Rule = {
  id: 'circular-shared-flow',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'Shared flows that are sure to call each other without end.',
    why: 'No request that enters such a cycle gets an answer. A cycle with a Condition or a RaiseFault on the way may end, and is left alone.',
    wrong: example('audit'),
    right: example('write-log'),
  },
  check({ bundle, report }) {
    const [owner] = bundle.flowFiles;
    if (!owner || bundle.sharedFlowNames.length === 0 || !bundle.policies.some(({ type }) => type === 'FlowCallout'))
      return;
    const { visits } = follow(entryPointOfSteps(bundle, owner, bundle.steps), { changes: () => true });
    const certain = visits.flatMap(({ node, isCertain }) => (isCertain && isStepRun(node) ? node : []));
    const closing = certain.filter(({ sharedFlow }) => sharedFlow === bundle);
    for (const last of firstOfEach(closing, outerStepOf)) {
      const {
        name,
        owner: { file },
      } = outerStepOf(last);
      const circle = [...last.callers, last.step].map(({ reference: { policy } }) =>
        quote((policy && childText(policy, 'SharedFlowBundle')) ?? ''),
      );
      const way = circle.length === 1 ? 'calls its own shared flow' : `calls ${circle.join(', which calls ')}`;
      const message = `This Step ${way}, and no Condition on the way ends the circle. Remove a Step of it, or give one a Condition.`;
      if (name) report({ file, range: name.sourceRange(), message });
    }
  },
};
