import { handle, faultsReaching, type Occurrence } from '../../analysis/faults/handling';
import { outerStepOf } from '../../analysis/flow/node';
import { endpointLabel } from '../../bundle/endpoint';
import { quote } from '../../text/words';
import { element, preFlow, proxy, SEND_ERROR, step, tagToken } from '../examples';
import { seePolicy, type Rule } from '../rule';

const messages = {
  unhandled: ({ fault, policy }: Occurrence, endpoint: string): string =>
    `No rule of ${endpoint} handles ${quote(fault.name)} from ${quote(policy?.name ?? '')}, so the client gets Apigee's stock ${fault.status ?? 'error'} response. Add a FaultRule or a DefaultFaultRule.`,
};

export const unhandledFault: Rule = {
  id: 'unhandled-fault',
  defaultLevel: 'off',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'A fault of an attached SetOAuthV2Info policy that no rule handles.',
    why: 'An expired or unknown token at SetOAuthV2Info reaches the client as a bare 500. To check every policy type, set the rule to ["warning", { "policies": "all" }].',
    wrong: { ...tagToken(), ...proxy(preFlow(step('Tag-Token'))) },
    right: {
      ...tagToken(),
      ...SEND_ERROR,
      ...proxy(preFlow(step('Tag-Token')), element('DefaultFaultRule', step('Send-Error'))),
    },
  },
  check({ bundle, settings, report }) {
    for (const endpoint of bundle.endpoints.filter(({ file }) => file.selected)) {
      for (const occurrence of faultsReaching(bundle, endpoint)) {
        const { policy, run } = occurrence;
        const name = run && outerStepOf(run).name;
        // A RaiseFault builds its own response.
        if (!policy || !name || policy.type === 'RaiseFault') continue;
        if (!settings.handleAllPolicies && policy.type !== 'SetOAuthV2Info') continue;
        if (handle(bundle, endpoint, occurrence).outcome !== 'unhandled') continue;
        const message = messages.unhandled(occurrence, endpointLabel(endpoint));
        report({ file: endpoint.file, range: name.sourceRange(), message, related: seePolicy(policy) });
      }
    }
  },
};
