import { isComputed, lookalikeOf, resourceAt, resourceUsesOf, unmetResourceUses } from '../../analysis/resources';
import { scriptsOf } from '../../analysis/scripts/scripts';
import { RESOURCE_TYPES, type ResourceType } from '../../apigee/resources';
import type { Bundle, OtherFile, Resource } from '../../bundle/model';
import { lacksPolicies } from '../../bundle/policy-lookup';
import { memoizeByObject } from '../../collections';
import { isDocumentation, isTestFile } from '../../sources/layout';
import { nameOf, parentOf } from '../../sources/paths';
import { productOfTemplate } from '../../sources/templates';
import { matchesOf } from '../../text/match-at';
import { span } from '../../text/range';
import { quote } from '../../text/words';
import { script } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unused: (url: string): string =>
    `No policy names ${quote(url)}, so the file is never used. Name it in a policy, or delete it.`,
};

const FILES = {
  ...script('jsc://tax.js'),
  'resources/jsc/tax.js': 'print(Math.round(1.5));',
  'resources/jsc/round.js': 'print("rounding");',
};

export const unusedResource: Rule = {
  id: 'unused-resource',
  defaultLevel: 'warning',
  category: 'tidy-up',
  docs: {
    summary: 'A resource that no policy names.',
    why: 'A script that no ResourceURL or IncludeURL names is never loaded. JARs, property sets, Node.js programs, unit tests and files that another resource imports are left alone.',
    wrong: FILES,
    right: { ...FILES, ...script('jsc://tax.js', '<IncludeURL>jsc://round.js</IncludeURL>') },
  },
  check({ bundle, report }) {
    const { resources, unreadPolicyNames, flowFiles, steps, build } = bundle;
    if (resources.length === 0 || flowFiles.length + bundle.policies.length === 0 || lacksPolicies(bundle)) return;
    // A policy that we cannot read may name any resource.
    if (unreadPolicyNames.length > 0 || steps.some(({ reference }) => reference.match === 'undecidable')) return;
    const uses = resourceUsesOf(bundle);
    const named = new Set<OtherFile | undefined>(
      uses.map((use) => resourceAt(bundle, use.url) ?? lookalikeOf(bundle, use)),
    );
    const openTypes = new Set([...uses.filter(isComputed), ...unmetResourceUses(bundle)].map(({ type }) => type));
    for (const resource of resources) {
      const { type, name, blank } = resource;
      const facts = RESOURCE_TYPES.get(type);
      if (!facts || facts.loadedUnnamed || named.has(resource) || openTypes.has(type) || productOfTemplate(name))
        continue;
      if (!isMentioned(bundle, resource, facts) && !build.isDependency())
        report({
          file: blank,
          range: span(0, 0),
          message: messages.unused(`${type}://${name}`),
          harmless: otherPurposeOf(resource, facts),
        });
    }
  },
};

const TEST_FRAMEWORK = /^\s*(?:(?:describe|it|test)\s?\(\s?["'`]|(?:import|from) (?:unittest|pytest)\b)/m;

/** Why the file is wanted though no policy loads it, as a clause. */
function otherPurposeOf(resource: Resource, { documents }: ResourceType): string | undefined {
  if (documents) return 'it also serves to describe the API';
  if (isDocumentation(resource.name)) return 'it is a note for people';
  const isInTestFolder = resource.name.includes('/') && isTestFile(`${parentOf(resource.name)}/`);
  return isInTestFolder || TEST_FRAMEWORK.test(resource.read().text) ? 'it is a unit test' : undefined;
}

/** A script that loads its helper as Node.js would is another rule's finding. */
const REQUIRED_FILE = /\b(?:require\s?\(|from|import)\s{0,9}["']([^"'\n]{1,300})/g;

/** What the policies and the importing resources say, as one text. */
const mentionsOf = memoizeByObject((bundle: Bundle) => ({
  inPolicies: bundle.policies
    .map(({ file }) => file.text.replace(/<!--[^]*?-->|<DisplayName>[^<]*|\sname="[^"]*"/g, ''))
    .join('\n'),
  required: new Set(
    scriptsOf(bundle).flatMap(({ file }) =>
      matchesOf(REQUIRED_FILE, file.text).map(([, path = '']) => nameOf(path).replace(/(?:\.js)?$/, '.js')),
    ),
  ),
  inResources: bundle.resources
    .flatMap((each) => (RESOURCE_TYPES.get(each.type)?.imports ? each.read().text : []))
    .join('\n'),
}));

/** A policy may name the file in a malformed URL, which is another rule's finding. */
function isMentioned(bundle: Bundle, { type, name }: Resource, { imports }: ResourceType): boolean {
  const { inPolicies, inResources, required } = mentionsOf(bundle);
  const fileName = nameOf(name);
  const importName = type === 'py' ? fileName.replace(/\.py$/, '') : fileName;
  return (
    required.has(fileName) ||
    [`>${fileName}`, `:${fileName}`, `/${fileName}`].some((form) => inPolicies.includes(form)) ||
    (imports === true && inResources.includes(importName))
  );
}
