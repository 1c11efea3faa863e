import { UsageError } from '../errors';
import { explain } from '../report/explain';
import { describeUses, explainBuiltIn } from '../report/explain-variable';
import { fitToWidth } from '../report/table';
import { Workspace } from '../run/workspace';
import { list, quote } from '../text/words';
import { EXIT, note, outputWidth, print } from './terminal';

/** Without paths, explains what Apigee or policy-lint means by the name. With them, lists where their bundles set and read it. */
export async function explainCommand(topic: string, paths: readonly string[]): Promise<number> {
  if (paths.length === 0) {
    print(fitToWidth(explain(topic), outputWidth()));
    return EXIT.clean;
  }
  const workspace = new Workspace({});
  const sections = [explainBuiltIn(topic) ?? []].flat();
  await workspace.forEachBundle(paths, (bundle) => {
    const uses = describeUses(bundle, topic, workspace.cwd);
    if (uses !== undefined) sections.push(uses);
  });
  if (sections.length === 0 && workspace.problems.length === 0)
    throw new UsageError(`nothing in ${list(paths)} sets or reads ${quote(topic)}`);
  print(fitToWidth(`${sections.join('\n\n')}\n`, outputWidth()));
  workspace.problems.forEach(note);
  return workspace.problems.length > 0 ? EXIT.failure : EXIT.clean;
}
