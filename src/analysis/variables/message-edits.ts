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
  const actions = select({ element: policy.element }, `${path}/Set|Add|Remove|Copy`);
  const edits = actions.flatMap(({ element }) => editsOf(policy.file.text, element));
  return { policy, assignTo: childOf(policy.element, 'AssignTo'), message: childText(policy, 'AssignTo') ?? '', edits };
});

function editsOf(source: string, element: XmlElement): MessageEdit[] {
  const action = element.name;
  const edit = (part: XmlElement, member: string): MessageEdit => ({ node: { element: part }, action, member });
  // An empty Remove or Copy means "all of it", and an empty Set or Add does nothing.
  const emptyMeansAll = action === 'Remove' || action === 'Copy';
  if (element.children.length === 0) return emptyMeansAll ? [edit(element, '')] : [];
  return element.children.flatMap((part) => {
    const member = MESSAGE_PARTS.get(part.name);
    if (member === undefined) return [];
    if (member.endsWith('.') && part.children.length > 0)
      return part.children.map((item) => edit(item, member + (attributeOf(item, 'name')?.value ?? '')));
    return emptyMeansAll || !isStub(source, part) ? edit(part, member) : [];
  });
}

/** The literal status that the policy gives the reply of the current flow. */
export function statusSetBy(policy: Policy): { node: XmlNode; status: string } | undefined {
  const { edits = [], message = '' } = messageEditsOf(policy) ?? {};
  const edit = edits.find(({ action, member }) => action === 'Set' && member === 'status.code');
  const status = edit ? valueAt(policy.file.text, edit.node) : '';
  const isReply = ['', 'response', 'message', 'error'].includes(message);
  return edit && isReply && /^\d{3}$/.test(status) ? { node: edit.node, status } : undefined;
}
