// Finds reads of a part of the client's request after a policy has replaced that request.
import type { Bundle, Policy } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { attributeOf } from '../../xml/tree';
import { runsOfPolicy } from '../flow/order';
import { variableKey } from '../logic/formula';
import type { VariableRead } from './accesses';
import { messageEditsOf } from './message-edits';
import { reaches } from './reaching';
import { variableScopeOf } from './scope';
import { flowNodesOf } from './timing';

/** With createNew and no other name, the new request takes the place of the client's. */
const replacersOf = memoizeByObject(({ policies }: Bundle): Policy[] =>
  policies.filter((policy) => {
    const { assignTo, message } = messageEditsOf(policy) ?? {};
    if (!assignTo || (message !== '' && message !== 'request')) return false;
    return attributeOf(assignTo, 'createNew')?.value === 'true' && attributeOf(assignTo, 'type')?.value !== 'response';
  }),
);

/** The policy that replaces the request before the read, where nothing in the bundle gives the new one that part. */
export function requestReplacerBefore(bundle: Bundle, read: VariableRead): Policy | undefined {
  const replacers = replacersOf(bundle);
  if (replacers.length === 0 || !/^request\.(?:header|queryparam|formparam)\./.test(read.name)) return undefined;
  const name = variableKey(read.name);
  const setsPart = (policy: Policy): boolean =>
    (messageEditsOf(policy)?.edits ?? []).some(
      ({ action, member }) =>
        action !== 'Remove' &&
        (member === 'content' ? name.includes('.formparam.') : name.startsWith(variableKey(`request.${member}`))),
    );
  if (bundle.policies.some(setsPart) || variableScopeOf(bundle).isSetByUser(read.name)) return undefined;
  // A reader that may also run without the replacement may find the part, so each of its Steps must follow it.
  return replacers.find((policy) => {
    const runs = runsOfPolicy(bundle, policy).filter(({ stage }) => stage.endsWith('request'));
    const reads = flowNodesOf(bundle, read).filter(({ stage }) => stage !== 'error');
    return policy !== read.policy && reads.length > 0 && reads.every((node) => reaches(bundle, runs, [node]));
  });
}
