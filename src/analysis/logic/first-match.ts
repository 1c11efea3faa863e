// Of choices that are tried in turn until one matches, finds those that can never get their turn.
import type { DiagramNode } from './decision-diagram';
import type { Logic } from './logic';

export interface Shadowing<T> {
  shadowed: T;
  /** Choices that together leave it nothing, in the order tried. */
  winners: T[];
}

interface Tried<T> {
  choice: T;
  matches: DiagramNode;
}

/** Finding the winner compares choices in pairs, so later ones than this are left unjudged. */
export const MAX_CHOICES = 500;
const MAX_PRUNED = 30;

/** `matchesOf` gives the cases in which a choice matches. Every result is proved. */
export function findShadowed<T>(
  logic: Logic,
  choices: readonly T[],
  matchesOf: (choice: T) => DiagramNode,
): Shadowing<T>[] {
  const found: Shadowing<T>[] = [];
  const summed: Tried<T>[] = [];
  const tooHardToSum: Tried<T>[] = [];
  let taken = logic.none;

  for (const choice of choices.slice(0, MAX_CHOICES)) {
    const matches = matchesOf(choice);
    // A choice that can match nothing has a different problem.
    if (matches === logic.none) continue;
    const coversAlone = (earlier: Tried<T>): boolean => logic.covers(earlier.matches, matches);
    const left = logic.combine('without', matches, taken);
    const mayBeCovered = left === logic.none || left === undefined;
    const single = (mayBeCovered ? summed.find(coversAlone) : undefined) ?? tooHardToSum.find(coversAlone);
    if (single) found.push({ shadowed: choice, winners: [single.choice] });
    else if (left === logic.none) found.push({ shadowed: choice, winners: jointWinners(logic, matches, summed) });
    else {
      const sum = logic.combine('or', taken, matches);
      (sum ? summed : tooHardToSum).push({ choice, matches });
      taken = sum ?? taken;
    }
  }
  return found;
}

/** The earlier choices that take part of `matches`, less those that the others make needless. */
function jointWinners<T>(logic: Logic, matches: DiagramNode, earlier: readonly Tried<T>[]): T[] {
  const leftBy = (choices: readonly Tried<T>[]): DiagramNode =>
    choices.reduce((left, tried) => logic.combine('without', left, tried.matches) ?? left, matches);
  let needed = earlier.filter((tried) => !logic.excludes(tried.matches, matches));
  for (const candidate of needed.length <= MAX_PRUNED ? needed : []) {
    const others = needed.filter((tried) => tried !== candidate);
    if (leftBy(others) === logic.none) needed = others;
  }
  return needed.map(({ choice }) => choice);
}
