import { stepNamesIn } from '../../analysis/structure/moves';
import { rootOf } from '../../analysis/structure/nodes';
import type { SourceFile } from '../../bundle/model';
import { resolveName } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { list, quote } from '../../text/words';
import { childOf, childrenOf, startTagRange, type XmlElement } from '../../xml/tree';
import { element, faultRules, proxyHandling, SEND_ERROR } from '../examples';
import type { Rule } from '../rule';

const messages = {
  inPolicy: 'Apigee does not use FaultRules inside a policy, so these never run.',
  inStep: 'Apigee does not use FaultRules inside a Step, and may refuse to save them.',
  defaultInList: 'DefaultFaultRule belongs beside <FaultRules>, not inside it, where it may never run.',
  moveRules: 'Move them to the FaultRules of the ProxyEndpoint or TargetEndpoint.',
  moveDefault: 'Move it after </FaultRules>.',
  merge: 'The endpoint has one there already; merge the two.',
  lacking: (names: string[]): string =>
    `The bundle lacks ${list(names.map(quote))}, so a move would stop the deployment. Delete this, or write what is missing first.`,
};

const CONDITION = 'fault.name = "InvalidApiKey"';

export const misplacedFaultRules: Rule = {
  id: 'misplaced-fault-rules',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'Non-empty FaultRules in a policy or a Step, or DefaultFaultRule inside FaultRules.',
    why: "Apigee takes fault handling only from the endpoint. The empty <FaultRules/> that Apigee's editor writes is harmless.",
    wrong: {
      ...SEND_ERROR,
      'policies/Limit-Gold.xml': element('AssignMessage name="Limit-Gold"', faultRules({ handler: CONDITION })),
    },
    right: proxyHandling(CONDITION),
  },
  check({ bundle, report }) {
    const reportRules = (file: SourceFile, rules: XmlElement, claim: string, move: string): void => {
      const lacking = unique(stepNamesIn(file.text, rules)).filter(
        (name) => resolveName(bundle, name).match === 'none',
      );
      const advice = lacking.length > 0 ? messages.lacking(lacking) : move;
      report({ file, range: startTagRange(rules), message: `${claim} ${advice}` });
    };
    for (const { file, element: root } of bundle.policies) {
      for (const rules of childrenOf(root, 'FaultRules'))
        if (rules.children.length > 0) reportRules(file, rules, messages.inPolicy, messages.moveRules);
    }
    for (const { file, misplaced } of bundle.flowFiles) {
      for (const each of misplaced) {
        const hasTwin = childOf(rootOf(each), 'DefaultFaultRule') !== undefined;
        if (each.name === 'FaultRules') reportRules(file, each, messages.inStep, messages.moveRules);
        else reportRules(file, each, messages.defaultInList, hasTwin ? messages.merge : messages.moveDefault);
      }
    }
  },
};
