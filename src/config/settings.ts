import { readOpenRoutes, DEFAULT_OPEN_ROUTES } from '../analysis/access/open-routes';
import { KnownNames } from '../analysis/faults/known-names';
import type { External } from '../bundle/external';
import { rules } from '../rules/index';
import type { Rule, RuleSettings } from '../rules/rule';
import { ignoreLayer, type IgnoreLayer } from '../sources/ignore-patterns';
import { absolutePath } from '../sources/paths';
import { anyOfGlobs } from '../text/name-globs';
import type { Config, LintOptions, Profile, ProfileName } from '../types';
import { readConventions } from './conventions';
import { categoryEntries, levelsOf, readLevels, type ChosenLevels } from './levels';

/** A configuration with its defaults and overrides applied. */
export interface Settings extends RuleSettings {
  chosenLevels: ChosenLevels;
  ignores: IgnoreLayer[];
  external: External;
  /** The configuration as written, and the folder that its paths are relative to. */
  config: Config;
  folder: string;
  /** Absolute. */
  baseline: string | undefined;
}

export type Overrides = Pick<LintOptions, 'rules' | 'profile'>;

const PROFILES: Record<ProfileName, Profile> = { x: 'x', apigeex: 'x', edge: 'edge', apigee: 'edge' };

/** `folder` is what the ignore patterns are relative to. */
export function resolveSettings(config: Config, folder: string, overrides: Overrides): Settings {
  const profile = overrides.profile ?? config.profile;
  const { policies, resources, variables, values } = config.external ?? {};
  const chosenLevels = readLevels({ ...config.rules, ...overrides.rules });
  const unhandled = config.rules?.['unhandled-fault'];
  // People write ./build and build\out, though .gitignore syntax has neither.
  const patterns = (config.ignore ?? []).map((pattern) =>
    pattern.replace(/\\(?![[\]!# ?])/g, '/').replace(/^(!?)\.\//, '$1/'),
  );
  return {
    config,
    folder,
    baseline: config.baseline === undefined ? undefined : absolutePath(folder, config.baseline),
    chosenLevels,
    ruleIds: rules.map(({ id }) => id),
    activeRules: rules.filter((rule) => levelsOf(chosenLevels, rule).some((level) => level !== 'off')),
    ignores: patterns.length > 0 ? [ignoreLayer(folder, patterns)] : [],
    knownNames: new KnownNames((config.knownFaults ?? []).map((name) => name.trim())),
    reservedAttributes: (config.reservedAttributes ?? []).map((name) => name.trim()),
    external: {
      profile: profile && PROFILES[profile],
      hasPolicy: anyOfGlobs(policies),
      hasResource: anyOfGlobs(resources),
      hasVariable: anyOfGlobs(variables),
      hasValue: anyOfGlobs(values),
    },
    conventions: readConventions(config),
    openRoutes: readOpenRoutes(config.openRoutes ?? DEFAULT_OPEN_ROUTES),
    handleAllPolicies: Array.isArray(unhandled) && unhandled[1]?.policies === 'all',
  };
}

/** The settings in the form of a configuration, with every default spelt out. */
export function effectiveConfig({ config, chosenLevels, external }: Settings): Config {
  const entryOf = (rule: Rule): [string, NonNullable<Config['rules']>[string]][] => {
    const [level, ...others] = levelsOf(chosenLevels, rule);
    // An entry for a rule with several levels would override those of its categories.
    if (level === undefined || others.length > 0) return [];
    const written = config.rules?.[rule.id];
    return [[rule.id, Array.isArray(written) && written[1] ? [level, written[1]] : level]];
  };
  const { baseline, ignore = [], knownFaults = [], reservedAttributes = [] } = config;
  return {
    profile: external.profile,
    baseline,
    ignore,
    knownFaults,
    reservedAttributes,
    openRoutes: config.openRoutes ?? [...DEFAULT_OPEN_ROUTES],
    external: { policies: [], resources: [], variables: [], values: [], ...config.external },
    rules: Object.fromEntries([...categoryEntries(chosenLevels), ...rules.flatMap(entryOf)]),
  };
}
