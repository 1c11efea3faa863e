import { isTemplated } from '../../analysis/structure/nodes';
import { CONTROL_ELEMENTS } from '../../apigee/flows';
import { linesOf } from '../../bundle/files';
import type { Bundle, SourceFile } from '../../bundle/model';
import { policiesNamed } from '../../bundle/policy-lookup';
import type { BuildConfig, BuildEntry } from '../../bundle/project/build-config';
import type { JsonName } from '../../bundle/project/json-file';
import { groupBy, memoizeByObject, unique } from '../../collections';
import { memberOf, rangeOfJson } from '../../languages/json/lenient';
import { nameOf, withoutXmlExtension } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import { nearestFirst, typoOf } from '../../text/similar';
import { didYouMean, list, quote, shorten } from '../../text/words';
import type { XmlElement } from '../../xml/tree';
import { proxy, routeTo, target } from '../examples';
import type { Example, Report, Rule } from '../rule';
import { shapeProblems } from './build-config-shape';
import { reportUnreadable } from './unreadable-files';

const messages = {
  noFile: ({ folder, name }: BuildEntry, guess: string | undefined, present: string[]): string =>
    `The bundle has no ${folder}/${shorten(name)}, so Maven silently ignores this entry and deploys without its values.${didYouMean(guess, present.length > 0 ? `That folder has ${list(present.map(quote), 'and', MAX_LISTED_FILES)}.` : '')}`,
  noMatch: ({ name }: BuildEntry): string =>
    `This XPath matches nothing in ${shorten(name)}, so Maven silently deploys the value that the file has.`,
  malformed: 'This is not an XPath 1.0 expression that selects nodes, so the Maven build fails.',
  notApplied:
    'Only versions 1.2 to 1.3.4 of the deploy plugin read "sharedflows", and the pom has another, so Maven silently ignores this entry and deploys without its values.',
  repeated: (what: string, name: string): string =>
    `There is an earlier ${what} for ${quote(name)}, and Maven uses only the first. Join the two.`,
  noConfiguration: (name: string, near: string | undefined): string =>
    `pom.xml has a profile that asks for the configuration ${quote(name)}, and this file has none, so that build fails.${near === undefined ? '' : ` It has ${quote(near)}.`}`,
};

const MAX_LISTED_FILES = 4;
const UNEVALUATED = { 'too-costly': 'would take too much work', unknown: 'could not be evaluated' } as const;

const example = (name: string): Example => ({
  ...proxy(routeTo('orders')),
  ...target('orders'),
  '../config.json': `{ "configurations": [{
  "name": "prod", "policies": [], "proxies": [],
  "targets": [{ "name": "${name}", "tokens": [{ "xpath": "//URL", "value": "https://orders.example.org" }] }]
}] }`,
});

export const buildConfig: Rule = {
  id: 'build-config',
  defaultLevel: 'warning',
  category: 'behaviour',
  otherCategories: ['deployment'],
  docs: {
    summary: "An entry of Maven's config.json that changes nothing, or that stops the build.",
    why: "Maven's deploy plugin says nothing when an entry's file name or XPath matches nothing, so the test value goes to production. The file is read as the plugin version in pom.xml reads it. The rule is silent where a fragment, a template or a dependency may add the file or element. A mistake that several configurations repeat is reported once.",
    wrong: example('default.xml'),
    right: example('orders.xml'),
  },
  check(context) {
    const { bundle, report, skip } = context;
    for (const { file, reason } of bundle.project?.unreadPoms ?? []) skip(file, reason);
    const config = bundle.project?.buildConfig;
    if (!config) return;
    reportUnreadable(config, context);
    const { configurations, file } = config;
    reportsOfRepeats(configurations, 'configuration', ({ name }) => name).forEach(report);
    const entries = configurations.flatMap((each) => each.entries);
    const problems = [
      ...shapeProblems(bundle, config).map((problem) => ({ file, ...problem })),
      ...configurations.flatMap((each) =>
        reportsOfRepeats(each.entries, 'entry', ({ folder, name }) => `${folder}/${name}`),
      ),
      ...entries.flatMap((entry) => inEntry(bundle, entry)),
    ];
    const byMistake = groupBy(problems, ({ range, message }) => message + file.text.slice(range.start, range.end));
    for (const [first, ...others] of byMistake.values())
      report({ ...first, related: others.map(({ range }) => ({ file, range, message: 'Here too.' })) });
    absentConfigurations(config, bundle.project?.pom?.profiles ?? []).forEach(report);
    const tokens = entries.flatMap((entry) => entry.tokens);
    for (const [result, why] of Object.entries(UNEVALUATED)) {
      const ranges = tokens.filter((token) => token.result === result).map(({ range }) => range);
      const lines = unique(ranges.map(({ start }) => String(linesOf(file).positionOf(start).line)));
      if (lines.length > 0)
        skip(file, `an XPath on ${lines.length > 1 ? 'each of the lines' : 'line'} ${list(lines)} ${why}`);
    }
  },
};

function absentConfigurations({ file, root, configurations }: BuildConfig, asked: string[]): Report[] {
  const all = memberOf(root, 'configurations');
  const names = configurations.map(({ name }) => name);
  if (all?.type !== 'array' || names.some(hasPlaceholder)) return [];
  return asked
    .filter((name) => !hasPlaceholder(name) && !names.includes(name))
    .map((name) => ({
      file,
      range: rangeOfJson(all),
      message: messages.noConfiguration(name, typoOf(name, names)),
      category: 'deployment',
    }));
}

function reportsOfRepeats<T extends JsonName>(items: readonly T[], what: string, keyOf: (item: T) => string): Report[] {
  return [...groupBy(items, keyOf).values()].flatMap(([, ...repeats]) =>
    repeats.map(({ file, range, name }) => ({ file, range, message: messages.repeated(what, name) })),
  );
}

function inEntry(bundle: Bundle, entry: BuildEntry): Report[] {
  const { name, folder, file, range, target: found, tokens } = entry;
  if (!entry.isApplied) return tokens.length > 0 ? [{ file, range, message: messages.notApplied }] : [];
  if (!found) {
    if (tokens.length === 0 || hasPlaceholder(name) || bundle.build.makesFile(`${folder}/${name}`)) return [];
    if (folder === 'policies' && bundle.external.hasPolicy(withoutXmlExtension(name))) return [];
    const names = bundle.files.filter(({ place }) => place === folder).map(({ path }) => nameOf(path));
    const byPolicyName = policiesNamed(bundle, withoutXmlExtension(name))[0];
    const typo = typoOf(withoutXmlExtension(name), names.map(withoutXmlExtension));
    const suggestion =
      folder === 'policies' && byPolicyName
        ? nameOf(byPolicyName.file.path)
        : names.find((each) => withoutXmlExtension(each) === typo);
    return [{ file, range, suggestion, message: messages.noFile(entry, suggestion, nearestFirst(name, names)) }];
  }
  return tokens.flatMap(({ name: xpath, range: place, result }) => {
    if (hasPlaceholder(xpath)) return [];
    if (result === 'malformed') return { file, range: place, message: messages.malformed, category: 'deployment' };
    return result?.length === 0 && !isAddedTo(found) ? { file, range: place, message: messages.noMatch(entry) } : [];
  });
}

/** A placeholder between elements, such as `#fragment#`, may bring any element. */
const isAddedTo = memoizeByObject(({ text, roots }: SourceFile): boolean => {
  const holdsFragment = (parent: XmlElement): boolean =>
    (parent.children.length > 0 || CONTROL_ELEMENTS.has(parent.name) || !parent.parent) &&
    (isTemplated(text, parent) || parent.children.some(holdsFragment));
  return roots.some(holdsFragment);
});
