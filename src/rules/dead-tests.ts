// A test that never holds does no harm in a list of alternatives that still works.
import type { VariableRead } from '../analysis/variables/accesses';
import type { Condition } from '../bundle/model';
import { alternativesAround, type Expression } from '../languages/condition/ast';

export const BESIDE_LIVE_TEST = 'the other tests of the list still work';

export function hasLiveAlternative({ parsed }: Condition, test: Expression, dead: readonly Expression[]): boolean {
  const around = alternativesAround(parsed, test, test.kind === 'comparison' && test.negated);
  const holdsDead = (operand: Expression): boolean =>
    dead.some(({ start, end }) => operand.start <= start && end <= operand.end);
  return around?.operands.some((operand) => !holdsDead(operand)) ?? false;
}

/** As `hasLiveAlternative`, for the test in which a variable is read. */
export function standsBesideLiveTest(read: VariableRead, dead: readonly VariableRead[]): boolean {
  const testOf = ({ placed }: VariableRead): Expression[] =>
    placed ? [placed.parent?.kind === 'comparison' ? placed.parent : placed.node] : [];
  const [test] = testOf(read);
  const others = dead.filter(({ condition }) => condition === read.condition).flatMap(testOf);
  return read.condition !== undefined && test !== undefined && hasLiveAlternative(read.condition, test, others);
}
