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
/** Methods of strings and arrays that later versions of JavaScript added. */
export const MISSING_METHODS: ReadonlyMap<string, Feature> = new Map(Object.entries(facts.methods));
/** For an object that has more members than Google documents, those of its namesake in Node.js or a browser. */
export const FOREIGN_MEMBERS: ReadonlyMap<string, string[]> = new Map(Object.entries(facts.foreignMembers));
export const HOST_MEMBERS: ReadonlyMap<string, string[]> = new Map(Object.entries(facts.members));
/** The globals of Node.js and browsers, each with what to do in Apigee, where there is one answer. */
export const FOREIGN_GLOBALS: ReadonlyMap<string, string> = new Map(Object.entries(facts.foreignGlobals));
/** The names through which a script reaches Java, whose objects have methods of their own. */
export const JAVA_PACKAGES: ReadonlySet<string> = new Set(facts.javaPackages);
export const SCRIPT_GLOBALS: ReadonlySet<string> = new Set([...facts.globals, ...JAVA_PACKAGES]);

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
