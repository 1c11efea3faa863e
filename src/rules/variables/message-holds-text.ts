import { select } from '../../analysis/structure/nodes';
import { accessesOf, type VariableWrite } from '../../analysis/variables/accesses';
import { reaches } from '../../analysis/variables/reaching';
import { variableScopeOf } from '../../analysis/variables/scope';
import { flowNodesOf } from '../../analysis/variables/timing';
import { builtInNamed } from '../../apigee/built-in-variables';
import { variableFactsOf } from '../../apigee/policy-variables';
import { quote } from '../../text/words';
import { attributeOf, childOf } from '../../xml/tree';
import { assignVariable, policyWith, preFlow, proxy, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (name: string): Example => ({
  ...assignVariable('Set-Query', 'query'),
  ...policyWith(
    'ServiceCallout',
    'Ask-Stock',
    `<Request variable="${name}"/>`,
    '<Response>stock</Response>',
    '<HTTPTargetConnection><URL>https://stock.example.com</URL></HTTPTargetConnection>',
  ),
  ...proxy(preFlow(step('Set-Query'), step('Ask-Stock'))),
});

export const messageHoldsText: Rule = {
  id: 'message-holds-text',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A variable that must hold a message, but was set to text.',
    why: 'Some elements take a whole message, such as a callout\'s request or the source of a Copy. Given text, the policy fails on every request. AssignMessage makes a message with <AssignTo createNew="true">.',
    wrong: example('query'),
    right: example('stockRequest'),
  },
  check({ bundle, report }) {
    const { reads, writes } = accessesOf(bundle);
    for (const use of [...reads.filter(({ text }) => text?.kind === 'MessageName'), ...writes.filter(reusesMessage)]) {
      const scope = variableScopeOf(bundle);
      if (!scope.isClosed || builtInNamed(use.name)) continue;
      const earlier = scope
        .explicitWritesOf(use.name)
        .filter((write) => write !== use && reaches(bundle, flowNodesOf(bundle, write), flowNodesOf(bundle, use)));
      const [first] = earlier;
      if (!first || !earlier.every((write) => write.name === use.name && writesText(write))) continue;
      report({
        file: use.file,
        range: use.locate(),
        message: `${quote(use.name)} holds text by now, and this policy needs a message, so it fails. `,
        related: [{ file: first.file, range: first.locate(), message: 'Set to text here.' }],
      });
    }
  },
};

function reusesMessage({ policy, text, extent }: VariableWrite): boolean {
  const path = policy && variableFactsOf(policy.type).reusesMessage;
  if (!path || !text || extent !== 'message' || attributeOf(text.element, 'createNew')?.value === 'true') return false;
  return select({ element: policy.element }, path).some(({ element }) => element === text.element);
}

function writesText({ policy, text, extent }: VariableWrite): boolean {
  const isCopied = text?.element.parent !== undefined && childOf(text.element.parent, 'Ref') !== undefined;
  return extent === 'value' && !isCopied && policy !== undefined && variableFactsOf(policy.type).writesText === true;
}
