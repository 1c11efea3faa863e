import { idleFilesOf } from '../../analysis/idle-policies';
import { firstInEachFile, programsOf, type ParsedScript, type ScriptProgram } from '../../analysis/scripts/programs';
import { DOUBTFUL_BUILT_INS, FOREIGN_GLOBALS, SCRIPT_GLOBALS } from '../../apigee/rhino';
import type { Policy, SourceFile } from '../../bundle/model';
import type { GlobalUse } from '../../languages/script/global-names';
import { nameOf } from '../../sources/paths';
import { nearMiss } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { plainTextOf } from '../../xml/text';
import { childrenOf } from '../../xml/tree';
import { scriptWith } from '../examples';
import type { Report, Rule } from '../rule';

const messages = {
  foreign: (name: string, advice: string): string =>
    `${quote(name)} belongs to Node.js or a browser. Apigee lacks it, so the script throws here. ${advice}`,
  undefined: (name: string, advice: string): string =>
    `No file of this policy defines ${quote(name)}, so the script throws here.${advice}`,
};

const MOST_GUESSES = 50;

export const scriptUndefinedName: Rule = {
  id: 'script-undefined-name',
  defaultLevel: 'warning',
  docs: {
    summary: 'A name in a script that no file of the policy defines, and that Apigee does not provide.',
    why: "Reading such a name throws a ReferenceError, which fails the policy unless the script catches it. A policy's IncludeURL files and its script share their top-level names. Names that a script assigns or tests with typeof, and names inside libraries, are left alone. So is a policy with an include that is not in the bundle.",
    wrong: scriptWith('console.log("taxed");'),
    right: scriptWith('print("taxed");'),
  },
  check({ bundle, report }) {
    const programs = programsOf(bundle);
    for (const program of programs) {
      const unknown = program.hostUses.filter(
        ({ use: { name } }) =>
          !SCRIPT_GLOBALS.has(name) && !DOUBTFUL_BUILT_INS.has(name) && !(name in Object.prototype),
      );
      firstInEachFile(unknown, ({ use }) => use.name).forEach(({ script, use }, index) => {
        const harmless = idleFilesOf(bundle).get(program.policy.file);
        report({
          file: script.file,
          harmless,
          ...wordingOf(script, use, index < MOST_GUESSES ? [program, programs] : undefined),
        });
      });
    }
  },
};

function wordingOf(
  script: ParsedScript,
  use: GlobalUse,
  among: [ScriptProgram, ScriptProgram[]] | undefined,
): Omit<Report, 'file'> {
  const { name, member } = use;
  const range = script.locate(use);
  const advice = FOREIGN_GLOBALS.get(name);
  if (advice !== undefined) {
    const message = messages.foreign(name, advice);
    return name === 'console' && member
      ? { range: script.locate({ start: use.start, end: member.end }), message, suggestion: 'print' }
      : { range, message };
  }
  const [own, all = []] = among ?? [];
  const helper = all
    .flatMap(({ scripts }) => scripts)
    .find(({ code, file, policy }) => code.provided.has(name) && isIncluded(file, policy));
  if (helper)
    return {
      range,
      message: messages.undefined(
        name,
        ` If it is the one in ${nameOf(helper.file.path)}, name that file in an <IncludeURL> of ${quote(own?.policy.name ?? '')}.`,
      ),
    };
  const suggestion =
    own &&
    nearMiss(
      name,
      [...own.scripts.flatMap(({ code }) => [...code.provided]), ...SCRIPT_GLOBALS].filter(
        (each) => each[0]?.toLowerCase() === name[0]?.toLowerCase(),
      ),
    );
  return {
    range,
    suggestion,
    message: messages.undefined(
      name,
      didYouMean(
        suggestion,
        'Declare it, or name its file in an <IncludeURL>. To read a flow variable, call context.getVariable.',
      ),
    ),
  };
}

function isIncluded({ path }: SourceFile, { file, element }: Policy): boolean {
  return childrenOf(element, 'IncludeURL').some((include) =>
    plainTextOf(file.text, include).endsWith(`/${nameOf(path)}`),
  );
}
