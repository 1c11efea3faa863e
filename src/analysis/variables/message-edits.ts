// What AssignMessage and its like do to a message.
import { MESSAGE_PARTS } from '../../apigee/built-in-variables';
import { variableFactsOf } from '../../apigee/policy-variables';
import { isStub } from '../../bundle/documents';
import type { Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { memoizeByObject } from '../../collections';
import { attributeOf, childOf, type XmlElement } from '../../xml/tree';
import { select, valueAt, type XmlNode } from '../structure/nodes';

export interface MessageEdit {
  node: XmlNode;
  action: string;
  /** Below the message, as in `header.accept` or `status.code`. One that ends in a dot covers all below it. */
  member: string;
}

export interface MessageEdits {
  policy: Policy;
  /** The AssignTo, where there is one. */
  assignTo: XmlElement | undefined;
  /** The name of the message; empty for that of the current flow. */
  message: string;
  edits: MessageEdit[];
}

export const messageEditsOf = memoizeByObject((policy: Policy): MessageEdits | undefined => {
  const { editsMessage: path } = variableFactsOf(policy.type);
  if (path === undefined) return undefined;
  const edits = select({ element: policy.element }, `${path}/Set|Add|Remove|Copy`).flatMap(
    ({ element: { name: action, children }, element }) =>
      children.length === 0 && action !== 'Set' && action !== 'Add'
        ? { node: { element }, action, member: '' }
        : children.flatMap((part): MessageEdit | MessageEdit[] => {
            const member = MESSAGE_PARTS.get(part.name);
            if (member === undefined) return [];
            if (!member.endsWith('.') || part.children.length === 0)
              return action === 'Remove' || action === 'Copy' || !isStub(policy.file.text, part)
                ? { node: { element: part }, action, member }
                : [];
            return part.children.map((item) => ({
              node: { element: item },
              action,
              member: member + (attributeOf(item, 'name')?.value ?? ''),
            }));
          }),
  );
  return { policy, assignTo: childOf(policy.element, 'AssignTo'), message: childText(policy, 'AssignTo') ?? '', edits };
});

/** The literal status that the policy gives the reply of the current flow. */
export function statusSetBy(policy: Policy): { node: XmlNode; status: string } | undefined {
  const { edits = [], message = '' } = messageEditsOf(policy) ?? {};
  const edit = edits.find(({ action, member }) => action === 'Set' && member === 'status.code');
  const status = edit ? valueAt(policy.file.text, edit.node) : '';
  return edit && /^(?:|response|message|error)$/.test(message) && /^\d{3}$/.test(status)
    ? { node: edit.node, status }
    : undefined;
}
