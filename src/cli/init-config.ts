// Works out a project's first configuration from its bundles and its .apigeelintrc.
import { existsSync } from 'node:fs';
import { PLATFORM_NAMES, platformOf } from '../analysis/platform';
import { readApigeelintRc } from '../config/apigeelint';
import { readTextFile } from '../config/json-file';
import { Workspace } from '../run/workspace';
import { list } from '../text/words';
import type { Config, Profile } from '../types';

export const BASELINE_FILE = 'policy-lint-baseline.json';
const RC_FILE = '.apigeelintrc';

export async function firstConfig(
  chosen: Profile | undefined,
): Promise<{ config: Config & { $schema: string }; remarks: string[] }> {
  const hasRc = existsSync(RC_FILE);
  const { profile: inRc, rules, remarks } = readApigeelintRc(hasRc ? readTextFile(RC_FILE, RC_FILE) : '');
  const given = chosen ?? inRc;
  const source = chosen ? 'as asked' : `from ${RC_FILE}`;
  const { profile, reason } = given ? { profile: given, reason: source } : await profileShown();
  const off = Object.keys(rules);
  return {
    config: {
      $schema: './node_modules/policy-lint/schemas/config.schema.json',
      profile,
      baseline: BASELINE_FILE,
      rules,
      ignore: [],
      knownFaults: [],
      reservedAttributes: [],
    },
    remarks: [
      `The profile is ${profile ?? 'not set'}, ${reason}.`,
      ...(off.length > 0
        ? [
            `These rules are switched off, because ${RC_FILE} excludes apigeelint's rules for the same things: ${list(off, 'and', Infinity)}.`,
          ]
        : []),
      ...remarks.map((remark) => `${RC_FILE}: ${remark}`),
    ],
  };
}

async function profileShown(): Promise<{ profile: Profile | undefined; reason: string }> {
  const shown = new Set<Profile>();
  await new Workspace({ config: {} }).forEachBundle(['.'], (bundle) => {
    const platform = platformOf(bundle);
    if (platform) shown.add(platform);
  });
  const [profile] = shown;
  if (shown.size > 1)
    return {
      profile: undefined,
      reason: 'as there are bundles for both Apigee X and Edge. Each is judged by what it uses',
    };
  return profile
    ? {
        profile,
        reason: `as the bundles use what only ${PLATFORM_NAMES[profile]} has. Change it if they are for the other platform`,
      }
    : { profile: 'x', reason: 'as no bundle shows its platform. Change it to "edge" if you deploy there' };
}
