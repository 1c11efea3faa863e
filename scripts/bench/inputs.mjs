// Bundles that the benchmark generates.
import fs from 'node:fs';
import path from 'node:path';

const times = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));
const step = (name) => `<Step><Name>${name}</Name></Step>`;

function writeBundle(folder, policies, conditions) {
  const rules = conditions.map(
    (condition, index) => `<FaultRule name="r${index}">${step('P0')}<Condition>${condition}</Condition></FaultRule>`,
  );
  const steps = policies.map((_, index) => step(`P${index}`));
  const files = [
    ...policies.map((text, index) => [`policies/P${index}.xml`, text]),
    [
      'proxies/default.xml',
      `<ProxyEndpoint name="default"><PreFlow><Request>${steps.join('\n')}</Request></PreFlow><FaultRules>${rules.join('\n')}</FaultRules></ProxyEndpoint>`,
    ],
  ];
  for (const [name, text] of files) {
    const file = path.join(folder, 'apiproxy', name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  return folder;
}

/** Every policy is a SetOAuthV2Info, the costliest type, and every rule mixes names, flags and other variables. */
export function writeLargeBundle(folder, policyCount, ruleCount) {
  const policy = (index) =>
    `<SetOAuthV2Info name="P${index}"><AccessToken ref="token"/><Attributes><Attribute name="a${index}" ref="b"/></Attributes></SetOAuthV2Info>`;
  const condition = (index) =>
    `oauthV2.P${index}.failed = true or (fault.name Matches "*access_token*" and request.header.x-case = "${index}")`;
  return writeBundle(folder, times(policyCount, policy), times(ruleCount, condition));
}

/** Pairs drawn from a shared pool of variables, which no ordering makes easy. */
export function writeLongConditions(folder) {
  let seed = 1;
  const variable = () => `v${(seed = (seed * 48271) % 2147483647) % 60}`;
  const condition = () => times(40, () => `(${variable()} = 1 and ${variable()} = 2)`).join(' or ');
  return writeBundle(folder, ['<AssignMessage name="P0"/>'], times(20, condition));
}
