import { scriptsOf } from '../../analysis/scripts/scripts';
import { isRefused } from '../../analysis/structure/defects';
import { accessesOf } from '../../analysis/variables/accesses';
import type { Bundle, SourceFile } from '../../bundle/model';
import { secretsOfFile } from '../../bundle/secrets/find-secrets';
import { unique } from '../../collections';
import { isWithin } from '../../text/range';
import { elementsAt } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Report, Rule } from '../rule';

const example = (value: string): Example =>
  policyWith(
    'AssignMessage',
    'Sign-In',
    `<Set><Headers><Header name="Authorization">Bearer ${value}</Header></Headers></Set>`,
  );

export const hardcodedSecret: Rule = {
  id: 'hardcoded-secret',
  defaultLevel: 'warning',
  category: 'security',
  coversIdlePolicies: true,
  docs: {
    summary: 'A literal password, key or token.',
    why: 'Whoever can read the repository or export the proxy has the secret, and changing it takes a deployment. The rule goes by the name of the element, header, parameter or variable, also where a Condition compares one with a literal. Under a name that may mean something else, such as "key", the value must look random too. A value that the build replaces, or that is listed under external.values, is left alone. No output of policy-lint shows the value, whether or not this rule is on.',
    wrong: example('c2VjcmV0LXZhbHVl'),
    right: example('{private.backend.token}'),
  },
  check({ bundle, report }) {
    const scripts = scriptsOf(bundle).map(({ file }) => file);
    const files = unique([...bundle.files.filter(({ roots }) => roots.length > 0), ...scripts]);
    for (const file of files) if (file.selected) reportsFor(bundle, file).forEach(report);
  },
};

function reportsFor(bundle: Bundle, file: SourceFile): Report[] {
  const reports: Report[] = [];
  for (const { label, start, end } of secretsOfFile(file)) {
    if (label === undefined || isWithin(file.comments, start)) continue;
    const range = { start, end };
    const around = elementsAt(file.roots, start);
    // Text in these is matched, not sent.
    if (around.some(({ name }) => name === 'Remove' || name === 'Copy')) continue;
    if (isRefused(bundle, file, around.at(-1) ?? range)) continue;
    const value = file.text.slice(start, end);
    // Some elements, such as OAuthV2's PassWord, name the variable that holds the secret.
    if (accessesOf(bundle).reads.some((read) => read.name === value && read.file === file)) continue;
    // Of a secret found both by its name and by its form, the inner range is reported. A baseline may hold either.
    const outer = start < (reports.at(-1)?.range.end ?? 0) ? reports.pop() : undefined;
    reports.push({
      file,
      range,
      value,
      formerly: outer && [{ range: outer.range }],
      message: `This ${label} is written into the bundle, where everyone who can read it has it. Keep it in an encrypted key value map, read it into a private.* variable, and have a new one issued.`,
    });
  }
  return reports;
}
