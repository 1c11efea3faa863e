import { linesOf } from '../bundle/lines';
import type { FaultRule } from '../bundle/model';
import { quote } from '../text/words';

/** The rule's name, or where it stands when it has none. */
export function ruleName({ name, flow, element }: FaultRule): string {
  return name || `(unnamed, line ${linesOf(flow.file).positionOf(element.start).line})`;
}

export function ruleLabel(rule: FaultRule): string {
  return rule.name ? quote(rule.name) : ruleName(rule);
}
