import { idleFilesOf } from '../../analysis/idle-policies';
import { firstInEachFile, programsOf, type ScriptProgram } from '../../analysis/scripts/programs';
import { accessesOf } from '../../analysis/variables/accesses';
import { DOUBTFUL_BUILT_INS, FOREIGN_GLOBALS, SCRIPT_GLOBALS } from '../../apigee/rhino';
import type { Bundle, Policy, SourceFile } from '../../bundle/model';
import { groupBy } from '../../collections';
import type { GlobalUse } from '../../languages/script/global-names';
import { nameOf } from '../../sources/paths';
import { sameIgnoringCase, typoOf } from '../../text/similar';
import { didYouMean, quote, shorten } from '../../text/words';
import { plainTextOf } from '../../xml/text';
import { childrenOf } from '../../xml/tree';
import { scriptWith } from '../examples';
import type { Report, Rule } from '../rule';

const messages = {
  foreign: (name: string, advice: string): string =>
    `${quote(name)} belongs to Node.js or a browser. Apigee lacks it, so the script throws here. ${advice}`.trimEnd(),
  hyphen: (member: string, name: string): string =>
    `JavaScript reads a hyphen in ${quote(member)} as a minus, and no file of this policy defines ${quote(name)}, so the script throws here. A member of that name is written [${quote(member)}].`,
  undefined: (name: string, advice: string): string =>
    `No file of this policy defines ${quote(name)}, so the script throws here.${advice}`,
};

const MAX_SUGGESTIONS = 50;
const PRINTING_MEMBERS = new Set(['log', 'info', 'warn', 'error', 'debug']);
/** A shorter name is often one edit from a built-in by chance, as "data" is from Date. */
const MIN_BUILT_IN_TYPO_LENGTH = 6;

export const scriptUndefinedName: Rule = {
  id: 'script-undefined-name',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A name in a script that no file of the policy defines, and that Apigee does not provide.',
    why: "Reading such a name throws a ReferenceError, which fails the policy unless the script catches it. A policy's IncludeURL files and its script share their top-level names. Names that a script assigns or tests with typeof, and names inside libraries, are left alone. So is a policy with an include that is not in the bundle.",
    wrong: scriptWith('console.log("taxed");'),
    right: scriptWith('print("taxed");'),
  },
  check({ bundle, report }) {
    for (const program of programsOf(bundle)) {
      const unknown = program.hostUses.filter(
        ({ use: { name } }) =>
          !SCRIPT_GLOBALS.has(name) && !DOUBTFUL_BUILT_INS.has(name) && !(name in Object.prototype),
      );
      const harmless = idleFilesOf(bundle).get(program.policy.file);
      const byMember = groupBy(unknown, ({ use }) => use.hyphenated?.name);
      firstInEachFile(unknown, ({ use }) => use.hyphenated?.name ?? use.name).forEach(({ script, use }, index) => {
        const { range, ...wording } = wordingOf(use, () =>
          index < MAX_SUGGESTIONS ? adviceFor(bundle, program, use) : {},
        );
        // Each word after a hyphen was once a finding of its own.
        const words = use.hyphenated && byMember.get(use.hyphenated.name)?.filter((each) => each.script === script);
        const formerly = words?.slice(0, MAX_SUGGESTIONS).map((each) => ({ range: script.locate(each.use) }));
        report({ file: script.file, range: script.locate(range), harmless, formerly, ...wording });
      });
    }
  },
};

interface Advice {
  sentence?: string;
  suggestion?: string;
}

/** The range is in the script, and not yet in its file. */
function wordingOf(use: GlobalUse, advise: () => Advice): Pick<Report, 'range' | 'message' | 'suggestion'> {
  const { name, member, hyphenated } = use;
  if (hyphenated)
    return { range: hyphenated, message: messages.hyphen(hyphenated.name, name), suggestion: `["${hyphenated.name}"]` };
  const replacement = FOREIGN_GLOBALS.get(name);
  if (replacement === undefined) {
    const { sentence = '', suggestion } = advise();
    return { range: use, message: messages.undefined(name, sentence), suggestion };
  }
  const message = messages.foreign(name, replacement);
  if (name !== 'console' || !member) return { range: use, message };
  const suggestion = PRINTING_MEMBERS.has(member.name) ? 'print' : undefined;
  return { range: { start: use.start, end: member.end }, message, suggestion };
}

function adviceFor(bundle: Bundle, { policy, scripts }: ScriptProgram, { name, locals }: GlobalUse): Advice {
  const helper = programsOf(bundle)
    .flatMap((other) => other.scripts)
    .find((script) => script.code.provided.has(name) && isIncluded(script.file, script.policy));
  if (helper)
    return {
      sentence: ` If it is the one in ${nameOf(helper.file.path)}, name that file in an <IncludeURL> of ${quote(policy.name)}.`,
    };
  const declared = [...locals.flat(), ...scripts.flatMap(({ code }) => [...code.provided])];
  const builtIns = [...SCRIPT_GLOBALS].filter(
    (each) => name.length >= MIN_BUILT_IN_TYPO_LENGTH || sameIgnoringCase(each, name),
  );
  const suggestion = typoOf(name, [...declared.filter((each) => !each.includes('.')), ...builtIns]);
  if (suggestion !== undefined) return { sentence: didYouMean(suggestion), suggestion };
  const isFlowVariable = accessesOf(bundle).writes.some((write) => write.name === name && write.policy !== policy);
  return isFlowVariable
    ? { sentence: ` The flow variable of that name is read with context.getVariable("${shorten(name)}").` }
    : {};
}

function isIncluded({ path }: SourceFile, { file, element }: Policy): boolean {
  return childrenOf(element, 'IncludeURL').some((include) =>
    plainTextOf(file.text, include).endsWith(`/${nameOf(path)}`),
  );
}
