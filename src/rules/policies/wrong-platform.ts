import { PLATFORM_NAMES, platformOf, platformPartsOf, refusalOnX, type PlatformPart } from '../../analysis/platform';
import { nameProblem } from '../../analysis/policy-names';
import { liesInResourcesItself, lookalikeOf, unmetResourceUses } from '../../analysis/resources';
import type { Bundle } from '../../bundle/model';
import { policiesNamed } from '../../bundle/policy-lookup';
import { stemOf } from '../../bundle/read-policy';
import { nameOf } from '../../sources/paths';
import { productOfTemplate } from '../../sources/templates';
import { hasPlaceholder } from '../../text/placeholders';
import { quote } from '../../text/words';
import type { Profile } from '../../types';
import { textOf } from '../../xml/text';
import { valueRange } from '../../xml/tree';
import { element, policyWith } from '../examples';
import { reportDefects, type Report, type Rule } from '../rule';

const messages = {
  lacks: (label: string, platform: Profile, isSure: boolean): string =>
    `${PLATFORM_NAMES[platform]} ${isSure ? 'has' : 'is reported to have'} no ${label}, so the bundle ${isSure ? 'will' : 'may'}  not work there.`,
  retired: (label: string): string => `Google has retired the ${label}, so it may  no longer deploy.`,
  fileName: (name: string): string =>
    `Apigee X refuses a policy whose file is not named after it. Rename the file to ${quote(`${name}.xml`)}.`,
  looseResource: (type: string): string =>
    `Apigee X refuses a bundle with a file directly in resources/. Move the file into resources/${type}/.`,
};

export const wrongPlatform: Rule = {
  id: 'wrong-platform',
  defaultLevel: 'error',
  category: 'deployment',
  fixes: 'the letter case of a value',
  coversIdlePolicies: true,
  docs: {
    summary: "What the bundle's platform lacks or refuses.",
    why: 'Edge and Apigee X have different policy types, and Apigee X is stricter about values and file names. The "profile" setting says which one you deploy to; without it, each bundle is judged by what it holds. To list what a migration must change, run "--profile x" on an Edge repository.',
    wrong: { 'policies/Limit.xml': element('SpikeArrest name="Smooth"', '<Rate>30ps</Rate>') },
    right: policyWith('SpikeArrest', 'Smooth', '<Rate>30ps</Rate>'),
  },
  check(context) {
    const { bundle, report } = context;
    reportDefects(this.id, context);
    for (const part of platformPartsOf(bundle)) {
      const problem = platformProblem(bundle, part);
      if (problem) report({ file: part.file, range: part.range, ...problem });
    }
    misnamedFiles(bundle).forEach(report);
    if (platformOf(bundle) !== 'x') return;
    for (const use of unmetResourceUses(bundle)) {
      const found = lookalikeOf(bundle, use);
      if (found && liesInResourcesItself(found))
        report({
          file: use.file,
          range: textOf(use.file.text, use.element).sourceRange(),
          message: messages.looseResource(use.type),
        });
    }
  },
};

function platformProblem(bundle: Bundle, part: PlatformPart): Pick<Report, 'message' | 'isUnsure'> | undefined {
  const { label, marks } = part;
  const isSure = !marks.secondHand;
  if (marks.elsewhere) return undefined;
  if (marks.platform === 'x')
    return bundle.external.profile === 'edge'
      ? { message: messages.lacks(label, 'edge', isSure), isUnsure: !isSure }
      : undefined;
  const refusal = refusalOnX(bundle);
  if (refusal) return { message: `${messages.lacks(label, 'x', isSure)} ${refusal.sentence}`, isUnsure: !isSure };
  return marks.retired && { message: messages.retired(label), isUnsure: true };
}

function misnamedFiles(bundle: Bundle): Report[] {
  const misnamed = bundle.policies.filter(
    ({ file, name }) => file.place === 'policies' && stemOf(file) !== name.trim(),
  );
  const refusal = misnamed.length > 0 && refusalOnX(bundle);
  if (!refusal) return [];
  // Other rules report these, and fixing them may fix this too.
  const looselyNamed = new Set(
    bundle.steps.flatMap(({ reference }) => (reference.match === 'exact' ? [] : (reference.policy ?? []))),
  );
  return misnamed.flatMap((each) => {
    const { file, name, nameAttribute } = each;
    const isBuilt = hasPlaceholder(name + stemOf(file)) || productOfTemplate(nameOf(file.path)) !== undefined;
    if (
      !nameAttribute ||
      isBuilt ||
      looselyNamed.has(each) ||
      nameProblem(each) ||
      policiesNamed(bundle, name).length > 1
    )
      return [];
    const message = `${messages.fileName(name)} ${refusal.sentence}`;
    return { file, range: valueRange(nameAttribute), message, isUnsure: refusal.isUnsure };
  });
}
