import { idleFilesOf } from '../../analysis/idle-policies';
import { platformOf } from '../../analysis/platform';
import { firstInEachFile, programsOf, type ParsedScript, type ScriptProgram } from '../../analysis/scripts/programs';
import {
  DOUBTFUL_BUILT_INS,
  JAVA_PACKAGES,
  lackOf,
  MISSING_METHODS,
  RHINO_VERSION,
  SYNTAX_FORMS,
  type Feature,
} from '../../apigee/rhino';
import { groupBy } from '../../collections';
import { scriptWith } from '../examples';
import type { Report, Rule } from '../rule';

const ENGINE = "Apigee's JavaScript engine, Rhino,";

function describe(feature: Feature, lack: ReturnType<typeof lackOf>, consequence: string): string {
  const { what, level = '', instead } = feature;
  if (lack === 'level')
    return `${ENGINE} lacks ${what} at this policy's language level, ${consequence}. ${instead} On Apigee X you can also set languageVersion="${level}" on the policy.`;
  return `${ENGINE} lacks ${what}${lack === 'release' ? ` in version ${RHINO_VERSION}` : ''}, ${consequence}. ${instead}`;
}

export const scriptCompatibility: Rule = {
  id: 'script-compatibility',
  defaultLevel: 'error',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: "Syntax or a built-in that Apigee's JavaScript engine lacks.",
    why: `Apigee X runs scripts in Rhino ${RHINO_VERSION}, which has no class, spread, ?., ??, replaceAll, flat or at, and has let, Map and Uint8Array only if the policy's languageVersion allows them. Syntax that no languageVersion allows is an error in a bundle for Apigee X. Everything else is a warning. Each form is reported once in a file.`,
    wrong: scriptWith('var order = JSON.parse(request.content);\nprint(order.customer?.name);'),
    right: scriptWith('var order = JSON.parse(request.content);\nprint(order.customer && order.customer.name);'),
  },
  check({ bundle, report }) {
    for (const program of programsOf(bundle)) {
      const idleness = idleFilesOf(bundle).get(program.policy.file);
      const isSure = idleness === undefined && platformOf(bundle) === 'x';
      for (const script of program.scripts) syntaxIn(script, program, isSure).forEach(report);
      if (idleness === undefined) [...builtInsIn(program), ...methodsIn(program)].forEach(report);
    }
  },
};

function syntaxIn({ file, code, locate }: ParsedScript, { languageVersion }: ScriptProgram, isSure: boolean): Report[] {
  const reports = [...groupBy(code.forms, ({ form }) => form)].flatMap(([form, uses]): Report | [] => {
    const lack = lackOf(SYNTAX_FORMS[form], languageVersion);
    if (!lack) return [];
    const others = uses.length > 1 ? ` The script has this ${uses.length} times.` : '';
    return {
      file,
      range: locate(uses[0]),
      message: describe(SYNTAX_FORMS[form], lack, 'so the script does not compile') + others,
      related: uses.slice(1, MAX_RELATED).map((use) => ({ file, range: locate(use), message: 'Here too.' })),
      isUnsure: !isSure || lack !== 'engine',
    };
  });
  if (code.library === undefined) return reports;
  const first = reports.find(({ isUnsure }) => !isUnsure) ?? reports[0];
  return first
    ? [{ ...first, message: `${first.message} If this is a library, use a build of it for ES5.`, related: [] }]
    : [];
}

const MAX_RELATED = 10;

function builtInsIn({ hostUses, languageVersion, scripts, provides }: ScriptProgram): Report[] {
  const lacking = hostUses.flatMap(({ script, use }) => {
    const member = DOUBTFUL_BUILT_INS.has(use.name) ? undefined : use.member;
    const name = member ? `${use.name}.${member.name}` : use.name;
    const feature = DOUBTFUL_BUILT_INS.get(name);
    const lack = feature && lackOf(feature, languageVersion);
    // A polyfill defines its names in too many ways to follow.
    if (!feature || !lack || provides(name) || scripts.some(({ code }) => code.library?.includes((member ?? use).name)))
      return [];
    return {
      script,
      range: { start: use.start, end: (member ?? use).end },
      message: describe(feature, lack, 'so the policy fails here'),
    };
  });
  return firstInEachFile(lacking, ({ message }) => message).map(({ script, range, message }) => ({
    file: script.file,
    range: script.locate(range),
    message,
    isUnsure: true,
  }));
}

/** The object's type is not known, so a method counts only where nothing in the program could supply it. */
function methodsIn({ scripts, hostUses, isWhole, provides }: ScriptProgram): Report[] {
  if (!isWhole || hostUses.some(({ use }) => JAVA_PACKAGES.has(use.name))) return [];
  const calls = scripts.flatMap((script) => script.code.methodCalls.map((call) => ({ script, call })));
  return firstInEachFile(calls, ({ call }) => call.name).flatMap(({ script, call }) => {
    const feature = MISSING_METHODS.get(call.name);
    if (!feature || provides(`.${call.name}`)) return [];
    const message = describe(feature, 'engine', 'so on a JavaScript string or array the policy fails here');
    return { file: script.file, range: script.locate(call), message, isUnsure: true };
  });
}
