import { reasonForX } from '../../analysis/platform';
import { liesInResourcesItself, lookalikeOf, otherVersionOf, unmetResourceUses } from '../../analysis/resources';
import { groupBy } from '../../collections';
import { closest } from '../../text/similar';
import { didYouMean, quote, shorten } from '../../text/words';
import { textOf } from '../../xml/text';
import { script } from '../examples';
import { untrackedMessage, type Rule } from '../rule';

const messages = {
  elsewhere: (url: string, expected: string, found: string): string =>
    `${quote(url)} needs the file ${expected}, but the bundle has ${found}, so it will not deploy. Make the two agree.`,
  absent: (url: string, expected: string, guess: string | undefined): string =>
    `The bundle has no ${expected} for ${quote(url)}, and will not deploy unless the environment holds it.${didYouMean(guess, 'Add the file, or list it under "external.resources" in the configuration.')}`,
};

const MOST_GUESSES = 50;

export const missingResource: Rule = {
  id: 'missing-resource',
  defaultLevel: 'warning',
  coversIdlePolicies: true,
  docs: {
    summary: 'A resource URL with no file: absent, in another case, or in the wrong folder.',
    why: 'The URL jsc://tax.js needs the file resources/jsc/tax.js. The environment may hold it instead, which is why this is a warning. A JAR or Node.js program that is absent is taken to be built, unless the bundle holds the same JAR in another version.',
    wrong: { ...script('jsc://Tax.js'), 'resources/jsc/tax.js': 'print(1);' },
    right: { ...script('jsc://tax.js'), 'resources/jsc/tax.js': 'print(1);' },
  },
  check({ bundle, report }) {
    const usesByUrl = groupBy(unmetResourceUses(bundle), ({ url }) => url);
    unmetResourceUses(bundle).forEach((use, index) => {
      const { file, url, type, name } = use;
      const range = textOf(file.text, use.element).sourceRange();
      if (bundle.isUntracked(`resources/${type}/${name}`)) {
        report({ file, range, message: untrackedMessage(`resources/${type}/${name}`) });
        return;
      }
      const otherVersion = otherVersionOf(bundle, use);
      const [first, ...others] = otherVersion ? (usesByUrl.get(url) ?? []).filter((each) => each.file.selected) : [use];
      // One stale jar is one mistake, however many policies name it.
      if (first !== use) return;
      const found = lookalikeOf(bundle, use) ?? otherVersion;
      // wrong-platform reports this one.
      if (found && liesInResourcesItself(found) && reasonForX(bundle) !== undefined) return;
      const ofType = bundle.resources.filter((resource) => resource.type === type);
      const meant = found
        ? ofType.find((resource) => resource === found)?.name
        : index < MOST_GUESSES
          ? closest(
              name,
              ofType.map((each) => each.name),
            )
          : undefined;
      const suggestion = meant && `${type}://${meant}`;
      const expected = shorten(`resources/${type}/${name}`);
      const message = found
        ? messages.elsewhere(url, expected, found.innerPath)
        : messages.absent(url, expected, suggestion);
      const related = others.map((other) => ({
        file: other.file,
        range: textOf(other.file.text, other.element).sourceRange(),
        message: 'This policy names it too.',
      }));
      report({ file, range, message, suggestion, related });
    });
  },
};
