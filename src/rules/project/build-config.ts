import { isTemplated } from '../../analysis/structure/nodes';
import { CONTROL_ELEMENTS } from '../../apigee/flows';
import type { Bundle, SourceFile } from '../../bundle/model';
import { policiesNamed } from '../../bundle/policy-lookup';
import type { BuildConfiguration, BuildEntry } from '../../bundle/project/build-config';
import type { JsonName } from '../../bundle/project/json-file';
import { groupBy, unique } from '../../collections';
import { memberOf, rangeOfJson } from '../../languages/json/lenient';
import { nameOf, withoutXmlExtension } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import { closest } from '../../text/similar';
import { didYouMean, list, quote, shorten } from '../../text/words';
import type { XmlElement } from '../../xml/tree';
import { proxy, routeTo, target } from '../examples';
import type { Example, Report, Rule } from '../rule';
import { reportUnreadable } from './unreadable-files';

const messages = {
  noFile: ({ folder, name }: BuildEntry, guess: string | undefined): string =>
    `The bundle has no ${folder}/${shorten(name)}, so Maven silently ignores this entry and deploys without its values.${didYouMean(guess, "Write the file's name, with .xml, or delete the entry.")}`,
  noMatch: ({ name }: BuildEntry): string =>
    `This XPath matches nothing in ${shorten(name)}, so Maven silently deploys the value that the file has. Correct the path, or delete the token.`,
  malformed: 'This is not a valid XPath, so the Maven build fails. Correct it.',
  repeated: (what: string, name: string): string =>
    `There is an earlier ${what} for ${quote(name)}, and Maven uses only the first. Join the two.`,
  unlisted: (name: string, folders: string[]): string =>
    `The configuration ${quote(name)} has no ${list(folders.map(quote), 'or')} list, though the bundle has such files, so the Maven build fails. Add ${list(folders.map((folder) => `"${folder}": []`))}.`,
  noConfiguration: (name: string): string =>
    `pom.xml has a profile that asks for the configuration ${quote(name)}, and this file has none, so that build fails. Add it.`,
};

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
  docs: {
    summary: "An entry of Maven's config.json that changes nothing, or that stops the build.",
    why: "Maven's deploy plugin says nothing when an entry's file name or XPath matches nothing, so the test value goes to production. The rule is silent where a fragment, a template or a dependency may add the file or element. A mistake that several configurations repeat is reported once.",
    wrong: example('default.xml'),
    right: example('orders.xml'),
  },
  check(context) {
    const { bundle, report, skip } = context;
    const config = bundle.project?.buildConfig;
    if (!config) return;
    reportUnreadable(config, context);
    const { configurations, file, root } = config;
    repeatsAmong(configurations, 'configuration', ({ name }) => name).forEach(report);
    const entries = configurations.flatMap((each) => each.entries);
    const problems = [
      ...configurations.flatMap((each) => inConfiguration(bundle, each)),
      ...entries.flatMap((entry) => inEntry(bundle, entry)),
    ];
    for (const [first, ...others] of groupBy(
      problems,
      ({ range, message }) => message + file.text.slice(range.start, range.end),
    ).values())
      report({ ...first, related: others.map(({ range }) => ({ file, range, message: 'Here too.' })) });
    if (entries.some(({ tokens }) => tokens.some(({ result }) => result === 'unknown')))
      skip(file, 'it has an XPath that could not be evaluated');
    const all = memberOf(root, 'configurations');
    const asked = unique(bundle.project?.pom?.profiles ?? []).filter((name) => !hasPlaceholder(name));
    for (const name of all && !configurations.some((each) => hasPlaceholder(each.name)) ? asked : [])
      if (all && !configurations.some((each) => each.name === name))
        report({ file, range: rangeOfJson(all), message: messages.noConfiguration(name) });
  },
};

function repeatsAmong<T extends JsonName>(items: readonly T[], what: string, keyOf: (item: T) => string): Report[] {
  return [...groupBy(items, keyOf).values()].flatMap(([, ...repeats]) =>
    repeats.map(({ file, range, name }) => ({ file, range, message: messages.repeated(what, name) })),
  );
}

function inConfiguration(
  { files, sharedFlowNames }: Bundle,
  { name, file, range, listed, entries }: BuildConfiguration,
): Report[] {
  const needed = sharedFlowNames.length > 0 ? ['policies'] : ['policies', 'proxies', 'targets'];
  const unlisted = needed.filter((folder) => !listed.has(folder) && files.some(({ place }) => place === folder));
  return [
    ...(unlisted.length > 0 ? [{ file, range, message: messages.unlisted(name, unlisted) }] : []),
    ...repeatsAmong(entries, 'entry', (entry) => `${entry.folder}/${entry.name}`),
  ];
}

function inEntry(bundle: Bundle, entry: BuildEntry): Report[] {
  const { name, folder, file, range, target: found, tokens } = entry;
  if (!found) {
    if (
      tokens.length === 0 ||
      hasPlaceholder(name) ||
      bundle.build.makesFile(`${folder}/${name}`) ||
      (folder === 'policies' && bundle.external.hasPolicy(withoutXmlExtension(name)))
    )
      return [];
    const names = bundle.files.filter(({ place }) => place === folder).map(({ path }) => nameOf(path));
    const byPolicyName = policiesNamed(bundle, withoutXmlExtension(name))[0];
    const suggestion =
      folder === 'policies' && byPolicyName
        ? nameOf(byPolicyName.file.path)
        : (closest(name, names) ?? closest(`${name}.xml`, names));
    return [{ file, range, suggestion, message: messages.noFile(entry, suggestion) }];
  }
  return tokens.flatMap(({ name: xpath, range: place, result }) => {
    if (hasPlaceholder(xpath)) return [];
    if (result === 'malformed') return { file, range: place, message: messages.malformed };
    return result?.length === 0 && !isAddedTo(found) ? { file, range: place, message: messages.noMatch(entry) } : [];
  });
}

/** A placeholder between elements, such as `#fragment#`, may bring any element. */
function isAddedTo({ text, roots }: SourceFile): boolean {
  const holdsFragment = (parent: XmlElement): boolean =>
    (parent.children.length > 0 || CONTROL_ELEMENTS.has(parent.name) || !parent.parent) &&
    (isTemplated(text, parent) || parent.children.some(holdsFragment));
  return roots.some(holdsFragment);
}
