import { readOpenRoutes, DEFAULT_OPEN_ROUTES } from '../analysis/access/open-routes';
import { KnownNames } from '../analysis/faults/known-names';
import type { External } from '../bundle/external';
import { rules } from '../rules/index';
import type { RuleSettings } from '../rules/rule';
import { ignoreLayer, type IgnoreLayer } from '../sources/ignore-patterns';
import { absolutePath } from '../sources/paths';
import { anyOfGlobs } from '../text/name-globs';
import type { Config, LintOptions, Profile, ProfileName, RuleLevel } from '../types';
import { readConventions } from './conventions';

/** A configuration with its defaults and overrides applied. */
export interface Settings extends RuleSettings {
  /** The rules whose level the user chose. */
  configuredRules: ReadonlySet<string>;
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
  const levels = new Map(
    rules.map(({ id, defaultLevel }) => {
      const entry = overrides.rules?.[id] ?? config.rules?.[id] ?? defaultLevel;
      const level = typeof entry === 'string' ? entry : entry[0];
      return [id, level === 'warn' ? 'warning' : level] as const;
    }),
  );
  const unhandled = config.rules?.['unhandled-fault'];
  // People write ./build and build\out, though .gitignore syntax has neither.
  const patterns = (config.ignore ?? []).map((pattern) =>
    pattern.replace(/\\(?![[\]!# ?])/g, '/').replace(/^(!?)\.\//, '$1/'),
  );
  return {
    config,
    folder,
    baseline: config.baseline === undefined ? undefined : absolutePath(folder, config.baseline),
    levels,
    configuredRules: new Set(Object.keys({ ...config.rules, ...overrides.rules })),
    activeRules: rules.filter(({ id }) => levels.get(id) !== 'off'),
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
export function effectiveConfig({ config, levels, external }: Settings): Config {
  const entryOf = (id: string, level: RuleLevel): NonNullable<Config['rules']>[string] => {
    const written = config.rules?.[id];
    return Array.isArray(written) && written[1] ? [level, written[1]] : level;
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
    rules: Object.fromEntries([...levels].map(([id, level]) => [id, entryOf(id, level)])),
  };
}
