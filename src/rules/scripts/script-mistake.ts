import { idleFilesOf } from '../../analysis/idle-policies';
import { firstInEachFile, programsOf, type ScriptProgram } from '../../analysis/scripts/programs';
import { FOREIGN_MEMBERS, HOST_MEMBERS } from '../../apigee/rhino';
import type { CodeMistake } from '../../languages/script/mistakes';
import { nearestFirst, nearMiss } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { scriptWith } from '../examples';
import type { Report, Rule } from '../rule';

const messages: Record<CodeMistake['kind'], (subject: string) => string> = {
  'always-true': (subject) =>
    `This test is always true, since ${quote(subject)} cannot equal both values. Join the two comparisons with && in place of ||.`,
  'lost-escape': (escape) =>
    `In a string, ${escape} is just the letter ${escape.slice(1)}, so the regex matches that letter. Double the backslash.`,
  'const-in-loop': (name) =>
    `In Apigee's engine a const in a loop keeps its first value, so ${quote(name)} is the same in every round. Write "var".`,
};

export const scriptMistake: Rule = {
  id: 'script-mistake',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary:
      'A test that is always true, a lost regex escape, a const in a loop, or an unknown member of context, crypto or httpClient.',
    why: 'Each of these compiles, and then does something other than what it says. crypto has more members than Google documents, so there only a typo or a member from Node.js or a browser is reported. Libraries and minified lines are not checked.',
    wrong: scriptWith(
      'var verb = context.getVariable("request.verb");\nif (verb != "GET" || verb != "HEAD") print("a write");',
    ),
    right: scriptWith(
      'var verb = context.getVariable("request.verb");\nif (verb != "GET" && verb != "HEAD") print("a write");',
    ),
  },
  check({ bundle, report }) {
    for (const program of programsOf(bundle)) {
      const harmless = idleFilesOf(bundle).get(program.policy.file);
      for (const { file, code, locate } of program.scripts) {
        for (const mistake of code.mistakes) {
          // Inside a policy these characters would need escaping.
          const suggestion =
            file === program.policy.file && /[<&]/.test(mistake.corrected ?? '') ? undefined : mistake.corrected;
          const message = messages[mistake.kind](mistake.subject);
          report({ file, range: locate(mistake), message, suggestion, harmless });
        }
      }
      for (const found of unknownMembersIn(program)) report({ ...found, harmless });
    }
  },
};

function unknownMembersIn({ hostUses, provides }: ScriptProgram): Report[] {
  const unknown = hostUses.flatMap(({ script, use: { name, member } }) => {
    const known = HOST_MEMBERS.get(name);
    if (!known || !member || known.includes(member.name)) return [];
    if (member.name in Object.prototype || provides(`${name}.${member.name}`)) return [];
    const suggestion = nearMiss(member.name, known);
    const mayBeUndocumented = suggestion === undefined && FOREIGN_MEMBERS.get(name)?.includes(member.name) === false;
    return mayBeUndocumented ? [] : { script, name, member, known, suggestion };
  });
  return firstInEachFile(unknown, ({ name, member }) => `${name}.${member.name}`).map(
    ({ script, name, member, known, suggestion }) => {
      const advice = didYouMean(
        suggestion,
        `Google documents ${list(nearestFirst(member.name, known), 'and', known.length)}.`,
      );
      return {
        file: script.file,
        range: script.locate(member),
        suggestion,
        message: `Apigee's ${name} object has no ${quote(member.name)}, so this is undefined.${advice}`,
      };
    },
  );
}
