import { MAX_CHOICES } from '../../analysis/logic/first-match';
import { shadowedChoices } from '../../analysis/logic/shadowed-choices';
import type { Conditional } from '../../bundle/model';
import { list, quote } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { conditionalFlows, proxy, SEND_ERROR } from '../examples';
import type { Rule } from '../rule';
import { effectOf, adviceOnWinner } from '../shadowing';

const [ANY_PET, SEARCH] = ['proxy.pathsuffix MatchesPath "/pets/*"', 'proxy.pathsuffix MatchesPath "/pets/search"'];

/** Google's pages differ on a wildcard that is only part of a segment, and on a path that ends in a slash. */
const DOUBTFUL_PATH = /(?:MatchesPath|LikePath|~\/|\/~)\s*"[^"]*?(?:[^/*"][*{]|[*}][^/*"]|\/")/i;

export const shadowedFlow: Rule = {
  id: 'shadowed-flow',
  defaultLevel: 'error',
  category: 'behaviour',
  otherCategories: ['tidy-up'],
  docs: {
    summary: 'A Flow or RouteRule that is never chosen, because earlier ones take all its requests.',
    why: 'Only the first Flow and the first RouteRule that match are used, counting from the top. A general one above a specific one takes all its requests. The finding is only a warning if the hidden one is a second catch-all, or would do the same as the one above it.',
    wrong: { ...SEND_ERROR, ...proxy(conditionalFlows({ pet: ANY_PET, search: SEARCH })) },
    right: { ...SEND_ERROR, ...proxy(conditionalFlows({ search: SEARCH, pet: ANY_PET })) },
  },
  check({ bundle, report, skip }) {
    for (const { file, flows, routeRules } of bundle.endpoints.filter((endpoint) => endpoint.file.selected)) {
      if (Math.max(flows.length, routeRules.length) > MAX_CHOICES)
        skip(file, `only the first ${MAX_CHOICES} Flows and RouteRules of an endpoint are compared`);
      for (const { shadowed, winners } of [...shadowedChoices(flows), ...shadowedChoices(routeRules)]) {
        const involved = [shadowed, ...winners];
        // Flows without Steps only document the API, so it does not matter which of them is chosen.
        if (involved.every((each) => 'request' in each && each.request.length + each.response.length === 0)) continue;
        const { element, name } = shadowed;
        const names = list(winners.map((winner) => quote(winner.name)));
        const isSame = winners.some(
          (winner) => winner.condition && winner.condition.text.value === shadowed.condition?.text.value,
        );

        const changesNothing =
          (isSame || 'target' in shadowed) && winners.every((winner) => effectOf(winner) === effectOf(shadowed));
        const rivals: Conditional[] = 'request' in shadowed ? flows : routeRules;
        const isSecondCatchAll = !shadowed.condition && rivals.find(({ condition }) => !condition) !== shadowed;
        const restsOnDoubtfulPath =
          !isSame &&
          winners.every(({ condition }) => condition) &&
          involved.some(({ condition }) => DOUBTFUL_PATH.test(condition?.text.value ?? ''));
        const advice = winners.map(adviceOnWinner).find(Boolean) ?? adviceOn(shadowed, isSame, changesNothing);
        report({
          file,
          range: startTagRange(element),
          message: `${element.name} ${quote(name)} is never chosen: ${names}, above it, ${winners.length > 1 ? 'take' : 'takes'} every request that it matches. ${advice}`,
          related: winners
            .slice(0, 5)
            .map((winner) => ({ file, range: startTagRange(winner.element), message: 'Chosen first.' })),
          category: changesNothing ? 'tidy-up' : undefined,
          isUnsure: changesNothing || isSecondCatchAll || restsOnDoubtfulPath,
        });
      }
    }
  },
};

function adviceOn(shadowed: Conditional, hasSameCondition: boolean, changesNothing: boolean): string {
  if (changesNothing) return 'It would do the same; delete it.';
  if (hasSameCondition) return 'Merge the two, or give them different Conditions.';
  return shadowed.condition
    ? 'Move it up, or narrow the earlier one.'
    : 'Narrow the earlier one with a Condition, or merge the two.';
}
