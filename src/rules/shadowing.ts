// What shadowed-flow and shadowed-fault-rule both ask of the choice that wins.
import { conditionFormula } from '../analysis/logic/formula';
import { Logic } from '../analysis/logic/logic';
import type { Conditional, FaultRule, Flow, RouteRule, Step } from '../bundle/model';
import { childOf } from '../xml/tree';

/** Advice for an earlier choice that takes every request by a mistake in its own Condition. */
export function adviceOnWinner({ element, condition }: Conditional): string | undefined {
  if (!condition) {
    const isMisplaced = element.children.some((child) => child.name !== 'Step' && childOf(child, 'Condition'));
    return isMisplaced
      ? `The earlier one's Condition is nested too deep to count. Move it directly into the <${element.name}>.`
      : undefined;
  }
  const formula = conditionFormula(condition);
  if (formula.kind !== 'or' || !formula.operands.every(({ kind }) => kind === 'not')) return undefined;
  const logic = new Logic([formula]);
  return logic.where(formula) === logic.all
    ? 'The earlier one\'s Condition is always true: join its tests with "and", not "or".'
    : undefined;
}

/** A text that is equal for two choices when they do the same. */
export function effectOf(choice: Flow | RouteRule | FaultRule): string {
  const describe = (steps: readonly Step[]): unknown =>
    steps.map(({ name, condition }) => [name?.value, condition?.text.value]);
  if ('steps' in choice) return JSON.stringify(describe(choice.steps));
  if ('request' in choice) return JSON.stringify([choice.request, choice.response].map(describe));
  return JSON.stringify([choice.target, choice.integration, choice.url].map((text) => text?.value));
}
