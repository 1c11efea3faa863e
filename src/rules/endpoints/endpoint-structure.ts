import { FLOW_HOMES, misspeltDescriptor } from '../../bundle/classify';
import { shorten } from '../../text/words';
import { fixNameCase, renaming } from '../../xml/edits';
import { nameRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import { reportDefects, type Rule } from '../rule';

const messages = {
  wrongRoot: (written: string, root: string): string =>
    `Apigee expects <${root}> as the root of this file, not <${shorten(written)}>, so the bundle will not deploy. Write <${root}>.`,
};

export const endpointStructure: Rule = {
  id: 'endpoint-structure',
  defaultLevel: 'error',
  category: 'deployment',
  otherCategories: ['behaviour', 'tidy-up'],
  fixes: 'the letter case of the root element',
  docs: {
    summary:
      'A wrong root element, a Step with no Name, a part of a flow that is misspelt or stands where it never takes effect, or a target with no connection or address.',
    why: 'Apigee refuses the bundle, or passes over the Step, Condition, Flow or rule, so that Steps never run, or run when they should not.',
    wrong: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow('<Step>Verify-Key</Step>')) },
    right: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key'))) },
  },
  check(context) {
    reportDefects(this.id, context);
    const { flowFiles, files } = context.bundle;
    const expectedRoots = new Map(
      flowFiles.map(({ file, kind }) => [file, [...FLOW_HOMES.values()].find((home) => home.kind === kind)?.root]),
    );
    for (const file of files) {
      const [root] = file.roots;
      const expected =
        expectedRoots.get(file) ?? (file.place === 'root' && root ? misspeltDescriptor(root.name) : undefined);
      if (!root || expected === undefined || root.name === expected) continue;
      const fix = fixNameCase(root, expected);
      const message = messages.wrongRoot(root.name, expected);
      const edits = renaming(root, expected);
      context.report({ file, range: nameRange(root), message, suggestion: expected, edits, fix });
    }
  },
};
