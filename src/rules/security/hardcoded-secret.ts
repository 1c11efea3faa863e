import { scriptsOf } from '../../analysis/scripts/scripts';
import { isRefused } from '../../analysis/structure/defects';
import { literalSecretsIn } from '../../bundle/secrets/find-secrets';
import { unique } from '../../collections';
import { isWithin } from '../../text/range';
import { elementsAt } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const example = (value: string): Example =>
  policyWith(
    'AssignMessage',
    'Sign-In',
    `<Set><Headers><Header name="Authorization">Bearer ${value}</Header></Headers></Set>`,
  );

export const hardcodedSecret: Rule = {
  id: 'hardcoded-secret',
  defaultLevel: 'warning',
  coversIdlePolicies: true,
  docs: {
    summary: 'A literal password, private key or Authorization header.',
    why: 'Whoever can read the repository or export the proxy has the secret, and changing it takes a deployment. No output of policy-lint shows the value, whether or not this rule is on.',
    wrong: example('c2VjcmV0LXZhbHVl'),
    right: example('{private.backend.token}'),
  },
  check({ bundle, report }) {
    const scripts = scriptsOf(bundle).map(({ file }) => file);
    for (const file of unique([...bundle.files.filter(({ roots }) => roots.length > 0), ...scripts]).filter(
      ({ selected }) => selected,
    )) {
      for (const { label, ...range } of literalSecretsIn(file.text)) {
        if (label === undefined || isWithin(file.comments, range.start)) continue;
        const around = elementsAt(file.roots, range.start);
        // Text in these is matched, not sent.
        if (
          around.some(({ name }) => name === 'Remove' || name === 'Copy') ||
          isRefused(bundle, file, around.at(-1) ?? range)
        )
          continue;
        report({
          file,
          range,
          message: `This ${label} is written into the bundle, where everyone who can read it has it. Keep it in an encrypted key value map, read it into a private.* variable, and replace the secret.`,
        });
      }
    }
  },
};
