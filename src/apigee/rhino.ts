// What Rhino, the engine of Apigee's scripts, lacks and has. A new Rhino is a new "version" in rhino.json.
import facts from './rhino.json' with { type: 'json' };

/** A form of syntax, or a built-in. */
export interface Feature {
  what: string;
  /** What to write in its place. */
  instead: string;
  never?: boolean;
  /** The first Rhino that has it. */
  since?: string;
  /** The lowest languageVersion that has it. */
  level?: string;
}

export type SyntaxForm = keyof typeof facts.forms;

export const RHINO_VERSION = facts.version;
export const SYNTAX_FORMS: Record<SyntaxForm, Feature> = facts.forms;
export const DOUBTFUL_BUILT_INS: ReadonlyMap<string, Feature> = new Map(Object.entries(facts.builtIns));
export const HOST_MEMBERS: ReadonlyMap<string, string[]> = new Map(Object.entries(facts.members));
/** The globals of Node.js and browsers, each with what to do in Apigee. */
export const FOREIGN_GLOBALS: ReadonlyMap<string, string> = new Map(Object.entries(facts.foreignGlobals));
export const SCRIPT_GLOBALS: ReadonlySet<string> = new Set(facts.globals);

/** Why a policy with this languageVersion lacks the feature; undefined when it has it. An unknown level counts as the highest. */
export function lackOf(
  { never, since, level }: Feature,
  languageVersion = 'VERSION_DEFAULT',
): 'engine' | 'release' | 'level' | undefined {
  if (never) return 'engine';
  if (since !== undefined && releaseNumber(since) > releaseNumber(RHINO_VERSION)) return 'release';
  const own = facts.levels.indexOf(languageVersion);
  return level !== undefined && own !== -1 && own < facts.levels.indexOf(level) ? 'level' : undefined;
}

function releaseNumber(version: string): number {
  return version.split('.').reduce((total, part) => total * 1000 + Number(part), 0);
}
