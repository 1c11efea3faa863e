// Finds the Flows or RouteRules that earlier ones provably cover.
import type { Conditional } from '../../bundle/model';
import { findShadowed, MAX_CHOICES, type Shadowing } from './first-match';
import { atomsOf, FALSE, guardOf, TRUE } from './formula';
import { Logic } from './logic';
import { likelySampleFor, matchesSample, type Sample } from './samples';

/** A pair has few enough patterns to be compared exactly. This many tests are compared in pairs, and the rest all at once. */
const MAX_TESTS_IN_PAIRS = 200;
const MAX_RIVALS_DODGED = 4;

export function shadowedChoices<T extends Conditional>(allChoices: readonly T[]): Shadowing<T>[] {
  const choices = allChoices.slice(0, MAX_CHOICES);
  const found: Shadowing<T>[] = [];
  const undecided = new Set<T>();
  let testsCompared = 0;
  const coversAlone = (rival: T, choice: T): boolean => {
    if (guardOf(rival) === TRUE) return guardOf(choice) !== FALSE;
    if (testsCompared > MAX_TESTS_IN_PAIRS) return false;
    testsCompared += atomsOf(guardOf(rival)).length + atomsOf(guardOf(choice)).length;
    return prove([rival, choice]).length > 0;
  };
  choices.forEach((choice, index) => {
    if (index === 0) return;

    const sample = likelySampleFor(choice.condition?.parsed.expression);
    const earlier = choices.slice(0, index);
    const mayMatch = matchesSample(choice, sample) !== false;
    const rivals = earlier.filter((other) =>
      mayMatch ? matchesSample(other, sample) !== false : guardOf(other) === TRUE,
    );
    if (mayMatch && (rivals.length === 0 || escapesAll(choice, rivals, earlier, sample))) return;
    const winner = rivals.find((rival) => coversAlone(rival, choice));
    if (winner) found.push({ shadowed: choice, winners: [winner] });
    else undecided.add(choice);
  });
  const last = choices.findLastIndex((choice) => undecided.has(choice));
  const jointly = last < 1 ? [] : prove(choices.slice(0, last + 1));
  return [...found, ...jointly.filter(({ shadowed }) => undecided.has(shadowed))];
}

/** Whether the sample reaches the choice once it is changed to miss the rivals, in what the choice leaves open. */
function escapesAll(choice: Conditional, rivals: Conditional[], earlier: Conditional[], sample: Sample): boolean {
  const misses = rivals
    .slice(0, MAX_RIVALS_DODGED)
    .map((rival) => likelySampleFor(rival.condition?.parsed.expression, false));
  const changed = new Map([...misses, sample].flatMap((values) => [...values]));
  return matchesSample(choice, changed) !== false && earlier.every((other) => matchesSample(other, changed) === false);
}

function prove<T extends Conditional>(choices: readonly T[]): Shadowing<T>[] {
  const logic = new Logic(choices.map(guardOf));
  return findShadowed(logic, choices, (choice) => logic.where(guardOf(choice)));
}
