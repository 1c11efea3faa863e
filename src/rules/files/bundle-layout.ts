import { liesInResourcesItself, lookalikeOf, unmetResourceUses } from '../../analysis/resources';
import { RESOURCE_TYPES } from '../../apigee/resources';
import { allFilesOf } from '../../bundle/files';
import type { Bundle, OtherFile } from '../../bundle/model';
import { HOME_OF } from '../../bundle/read-bundle';
import { groupBy } from '../../collections';
import { isDocumentation, isTestFile, namedBundleAround } from '../../sources/layout';
import { nameOf } from '../../sources/paths';
import { productOfTemplate } from '../../sources/templates';
import { span } from '../../text/range';
import { closest, nearestFirst } from '../../text/similar';
import { didYouMean, list, quote, shorten } from '../../text/words';
import { nameRange } from '../../xml/tree';
import { element } from '../examples';
import type { Report, Rule } from '../rule';

const messages = {
  wrongFolder: (root: string, folder: string): string =>
    `Apigee looks for <${shorten(root)}> only in the bundle's ${folder}/ folder, so this file is not used. Move it there.`,
  folderCase: (written: string): string =>
    `Apigee looks for the folder ${written.toLowerCase()}/, not ${written}/, so its files may not be found. Rename it.`,
  notXml: (folder: string): string =>
    `Apigee reads only .xml files in ${folder}/, so this one is not used. Rename it, move it to resources/, or delete it.`,
  noType: 'Apigee looks for a resource only in resources/<type>/, so this file is not used.',
  unknownType: (type: string, guess: string | undefined): string =>
    `Apigee has no resource type ${quote(type)}, so the files in this folder are not used.${didYouMean(guess, `Move them to one of ${list(nearestFirst(type, RESOURCE_TYPES.keys()), 'or')}, or out of the bundle.`)}`,

  noEndpoint: (folder: string): string => `The bundle has no file in ${folder}/, so nothing in it can run. Add one.`,
};

const SMOOTH = element('SpikeArrest name="Smooth"', '<Rate>30ps</Rate>');
const FOLDER_BY_DESCRIPTOR = new Map(Object.entries({ APIProxy: 'proxies', SharedFlowBundle: 'sharedflows' }));
const WHOLE_FILE = span(0, 0);

export const bundleLayout: Rule = {
  id: 'bundle-layout',
  defaultLevel: 'warning',
  category: 'deployment',
  otherCategories: ['tidy-up'],
  coversIdlePolicies: true,
  docs: {
    summary: 'A file or folder where Apigee does not look for it.',
    why: 'Policies belong in policies/, endpoints in proxies/ and targets/, and resources in resources/<type>/. Build templates are left alone, and a test, a backup or a README counts as harmless.',
    wrong: { 'policy/Smooth.xml': SMOOTH },
    right: { 'policies/Smooth.xml': SMOOTH },
  },
  check({ bundle, report }) {
    if (bundle.root === undefined) misplacedFiles(bundle).forEach(report);
    else [...miscasedFolders(bundle, bundle.root), ...unreadFiles(bundle), ...absentEndpoint(bundle)].forEach(report);
  },
};

/** Files in the wrong folder of a bundle, which were therefore read as loose files. */
function misplacedFiles({ policies, flowFiles }: Bundle): Report[] {
  return [...policies.map(({ file }) => ({ file, kind: 'policy' as const })), ...flowFiles].flatMap(
    ({ file, kind }) => {
      const [root] = file.roots;
      const folder = HOME_OF[kind];
      const isInBundle = file.place !== undefined || namedBundleAround(file.path) !== undefined;
      if (!root || folder === undefined || !isInBundle || productOfTemplate(nameOf(file.path))) return [];
      return { file, range: nameRange(root), message: messages.wrongFolder(root.name, folder) };
    },
  );
}

function miscasedFolders(bundle: Bundle, root: string): Report[] {
  const inFolders = allFilesOf(bundle).filter(({ place }) => place !== 'root');
  const byFolder = groupBy(inFolders, ({ path }) => path.slice(root.length + 1, path.indexOf('/', root.length + 1)));
  return [...byFolder].flatMap(([folder, [file]]) =>
    folder === folder.toLowerCase() ? [] : { file, range: WHOLE_FILE, message: messages.folderCase(folder) },
  );
}

function unreadFiles(bundle: Bundle): Report[] {
  // missing-resource reports the files that a policy looks for elsewhere.
  const sought = new Set(unmetResourceUses(bundle).map((use) => lookalikeOf(bundle, use)));
  const matters = (file: OtherFile): boolean => !sought.has(file) && !productOfTemplate(nameOf(file.path));
  const strays = bundle.strays.filter(matters).map((file) => {
    const message = liesInResourcesItself(file)
      ? messages.noType
      : messages.notXml(file.innerPath.replace(/\/.*/s, ''));
    return {
      file: file.blank,
      range: WHOLE_FILE,
      message,
      category: 'tidy-up' as const,
      harmless: isForPeople(file) ? FOR_PEOPLE : undefined,
    };
  });
  const ofUnknownType = groupBy(
    bundle.resources.filter((file) => !RESOURCE_TYPES.has(file.type) && matters(file)),
    ({ type }) => type,
  );
  const folders = Array.from(ofUnknownType, ([type, files]) => {
    const first = files.find((file) => !isForPeople(file)) ?? files[0];
    return {
      file: first.blank,
      harmless: isForPeople(first) ? FOR_PEOPLE : undefined,
      range: WHOLE_FILE,
      message: messages.unknownType(type, closest(type, RESOURCE_TYPES.keys())),
    };
  });
  return [...strays, ...folders];
}

const FOR_PEOPLE = 'the file is named like a note, a test or a backup';

function isForPeople({ innerPath }: OtherFile): boolean {
  return isDocumentation(innerPath) || isTestFile(innerPath) || /(?:~|\.(?:bak|orig|swp))$/.test(innerPath);
}

/** Only a bundle with a descriptor needs an endpoint, since one without may only lend its policies to others. */
function absentEndpoint({ files, flowFiles, strays, build }: Bundle): Report[] {
  return files.flatMap((file) => {
    const [root] = file.roots;
    const folder = FOLDER_BY_DESCRIPTOR.get(root?.name ?? '');
    if (!root || folder === undefined || flowFiles.some((each) => each.file.place === folder)) return [];
    if (strays.some(({ innerPath }) => innerPath.startsWith(folder)) || build.makesFile(`${folder}/default.xml`))
      return [];
    return { file, range: nameRange(root), message: messages.noEndpoint(folder) };
  });
}
