import { platformOf } from '../../analysis/platform';
import {
  hasSource,
  liesInResourcesItself,
  lookalikeOf,
  otherVersionOf,
  unmetResourceUses,
} from '../../analysis/resources';
import { RESOURCE_TYPES } from '../../apigee/resources';
import { groupBy } from '../../collections';
import { typoOf } from '../../text/similar';
import { didYouMean, quote, shorten } from '../../text/words';
import { textOf } from '../../xml/text';
import { script } from '../examples';
import { untrackedMessage, type Rule } from '../rule';

const messages = {
  elsewhere: (url: string, expected: string, found: string): string =>
    `${quote(url)} needs the file ${expected}, but the bundle has ${found}, so it will not deploy. Make the two agree.`,
  otherVersion: (url: string, found: string): string =>
    `The bundle has ${found}, and no file for ${quote(url)}, so it will not deploy unless the build or the environment supplies that version.`,
  absent: (url: string, expected: string, guess: string | undefined): string =>
    `The bundle has no ${expected} for ${quote(url)}, and will not deploy unless the environment holds it.${didYouMean(guess, 'If the environment or your build supplies it, list it under "external.resources" in the configuration.')}`,
};

const MAX_GUESSES = 50;

export const missingResource: Rule = {
  id: 'missing-resource',
  defaultLevel: 'warning',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'A resource URL with no file: absent, in another case, or in the wrong folder.',
    why: 'The URL jsc://tax.js needs the file resources/jsc/tax.js. The environment may hold it instead, so an absent file is a warning. One that is there in another letter case or folder is an error. An absent JAR is taken to be built if the repository has the source of its class, and a Node.js program if a file of its name lies outside the bundle.',
    wrong: { ...script('jsc://Tax.js'), 'resources/jsc/tax.js': 'print(1);' },
    right: { ...script('jsc://tax.js'), 'resources/jsc/tax.js': 'print(1);' },
  },
  check({ bundle, report }) {
    const usesByUrl = groupBy(unmetResourceUses(bundle), ({ url }) => url);
    unmetResourceUses(bundle).forEach((use, index) => {
      const { file, url, type, name } = use;
      const range = textOf(file.text, use.element).sourceRange();
      if (bundle.build.isUntracked(`resources/${type}/${name}`)) {
        report({ file, range, message: untrackedMessage(`resources/${type}/${name}`) });
        return;
      }
      const otherVersion = otherVersionOf(bundle, use);
      const isBuiltType = RESOURCE_TYPES.get(type)?.built === true && !lookalikeOf(bundle, use);
      const [first, ...others] = isBuiltType ? (usesByUrl.get(url) ?? []).filter((each) => each.file.selected) : [use];
      // One absent jar is one mistake, however many policies name it.
      if (first !== use) return;
      const found = lookalikeOf(bundle, use) ?? otherVersion;
      // wrong-platform reports this one.
      if (found && liesInResourcesItself(found) && platformOf(bundle) === 'x') return;
      const names = bundle.resources.filter((resource) => resource.type === type).map((each) => each.name);
      const typo = index < MAX_GUESSES ? typoOf(name, names) : undefined;
      const meant = found ? bundle.resources.find((each) => each === found && each.type === type)?.name : typo;
      const suggestion = meant && `${type}://${meant}`;
      const expected = shorten(`resources/${type}/${name}`);
      let message = messages.absent(url, expected, suggestion);
      if (found)
        message =
          found === otherVersion
            ? messages.otherVersion(url, found.innerPath)
            : messages.elsewhere(url, expected, found.innerPath);
      const isCertain = found !== undefined && found !== otherVersion && !hasSource(bundle, use);
      const related = others.map((other) => ({
        file: other.file,
        range: textOf(other.file.text, other.element).sourceRange(),
        message: 'This policy names it too.',
      }));
      report({ file, range, message, suggestion, related, isCertain });
    });
  },
};
