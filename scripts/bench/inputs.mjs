// Bundles that the benchmark generates.
import fs from 'node:fs';
import path from 'node:path';

const times = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));
const step = (name) => `<Step><Name>${name}</Name></Step>`;
const condition = (text) => `<Condition>${text}</Condition>`;
const scriptPolicy = (index) =>
  `<Javascript name="P${index}" timeLimit="200"><ResourceURL>jsc://${index}.js</ResourceURL></Javascript>`;
const payloadPolicy = (body) =>
  `<AssignMessage name="P0"><Set><Payload contentType="application/json">${body}</Payload></Set></AssignMessage>`;

/** `flows` and `rules` are conditions; script number n is `jsc://n.js`. */
export function writeBundle(
  folder,
  { policies = ['<AssignMessage name="P0"/>'], flows = [], rules = [], scripts = [] },
) {
  const endpoint = [
    '<ProxyEndpoint name="default"><HTTPProxyConnection><BasePath>/a</BasePath></HTTPProxyConnection>',
    `<PreFlow><Request>${policies.map((_, index) => step(`P${index}`)).join('\n')}</Request></PreFlow>`,
    `<Flows>${flows.map((when, index) => `<Flow name="f${index}"><Request>${step('P0')}</Request>${condition(when)}</Flow>`).join('\n')}</Flows>`,
    `<FaultRules>${rules.map((when, index) => `<FaultRule name="r${index}">${step('P0')}${condition(when)}</FaultRule>`).join('\n')}</FaultRules>`,
    '</ProxyEndpoint>',
  ];
  const files = [
    ...policies.map((text, index) => [`policies/P${index}.xml`, text]),
    ...scripts.map((text, index) => [`resources/jsc/${index}.js`, text]),
    ['proxies/default.xml', endpoint.join('\n')],
  ];
  for (const [name, text] of files) {
    const file = path.join(folder, 'apiproxy', name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  return folder;
}

/** A tenth of the policies run scripts of 100 lines, and each of the others reads what the one before it set. */
function largeBundle(size) {
  const policy = (index) =>
    index < size / 10
      ? scriptPolicy(index)
      : index % 2 === 0
        ? `<AssignMessage name="P${index}"><AssignVariable><Name>v${index}</Name><Template>{v${index - 2}:a}-{request.verb}</Template></AssignVariable></AssignMessage>`
        : `<SetOAuthV2Info name="P${index}"><AccessToken ref="access_token"/><Attributes><Attribute name="a${index}" ref="v${index - 1}"/></Attributes></SetOAuthV2Info>`;
  const line = (index) =>
    `context.setVariable("s${index}", String(context.getVariable("request.header.h${index}")).trim());`;
  return {
    policies: times(size, policy),
    scripts: times(size / 10, () => times(100, line).join('\n')),
    flows: times(size / 5, (index) => `proxy.pathsuffix MatchesPath "/things${index}/*" and request.verb = "GET"`),
    rules: times(
      size / 5,
      (index) =>
        `oauthV2.P${size - 1 - 2 * index}.failed = true or (fault.name Matches "*access_token*" and request.header.x-case = "${index}")`,
    ),
  };
}

/** Pairs drawn from a shared pool of variables, which no ordering makes easy. */
function entangled(amount) {
  let seed = 1;
  const variable = () => `v${(seed = (seed * 48271) % 2147483647) % 60}`;
  return times(amount, () => times(40, () => `(${variable()} = 1 and ${variable()} = 2)`).join(' or '));
}

const heavyRegexes = (variable) => times(500, (index) => `${variable} ~~ ".*[a-m].{${9 + (index % 9)}}x${index}"`);
const withScript = (text) => ({ policies: [scriptPolicy(0)], scripts: [text] });

/** Each is one file, just inside its limits. Of the regexes, as many are evaluated as the limit allows. */
export const ABSURD_BUNDLES = {
  '500 FaultRules of 80 entangled terms': () => ({ rules: entangled(500) }),
  '500 Flows of 80 entangled terms': () => ({ flows: entangled(500) }),
  '500 FaultRules with heavy regexes': () => ({ rules: heavyRegexes('fault.name') }),
  '500 Flows with heavy regexes': () => ({ flows: heavyRegexes('proxy.pathsuffix') }),
  'A script of 500,000 statements': () => withScript('a;'.repeat(500_000)),
  'A script of 100,000 declarations': () => withScript(`let ${times(100_000, (index) => `a${index}`).join()}; )`),
  'A script of 30,000 unset reads': () =>
    withScript(times(30_000, (index) => `c.getVariable("request.a${index}");`).join('')),
  'A template of 100,000 references': () => ({
    policies: [payloadPolicy(`"${times(100_000, (index) => `{a.b${index}}`).join('')}"`)],
  }),
  'A template of 250,000 open calls': () => ({ policies: [payloadPolicy("{f('".repeat(250_000))] }),
  'A payload nested a million deep': () => ({ policies: [payloadPolicy('['.repeat(1_000_000))] }),
};

/** A chain of shared flows, each of which runs twenty Steps and calls the next. */
function writeNested(folder, depth) {
  const callout = (index) => `<FlowCallout name="P0"><SharedFlowBundle>s${index}</SharedFlowBundle></FlowCallout>`;
  for (let index = 0; index < depth; index++) {
    const policies = [callout(index + 1), ...times(20, (each) => `<AssignMessage name="P${each + 1}"/>`)];
    const root = path.join(folder, `s${index}/sharedflowbundle`);
    for (const name of ['policies', 'sharedflows']) fs.mkdirSync(path.join(root, name), { recursive: true });
    policies.forEach((text, each) => fs.writeFileSync(path.join(root, `policies/P${each}.xml`), text));
    fs.writeFileSync(
      path.join(root, 'sharedflows/default.xml'),
      `<SharedFlow name="default">${policies.map((_, each) => step(`P${each}`)).join('')}</SharedFlow>`,
    );
  }
  return writeBundle(folder, { policies: [callout(0)] });
}

/** Each writes its input at a scale of 1 or 10, and grows in one respect alone. */
export const GROWING_INPUTS = {
  '2,000 Steps': (folder, scale) =>
    writeBundle(folder, {
      policies: largeBundle(222 * scale)
        .policies.slice(-200 * scale)
        .map((text, index) => text.replace(/P\d+/, `P${index}`)),
    }),
  '500 Flows': (folder, scale) => writeBundle(folder, { flows: largeBundle(250 * scale).flows }),
  '300 scripts of 100 lines': (folder, scale) =>
    writeBundle(folder, { policies: times(30 * scale, scriptPolicy), scripts: largeBundle(300 * scale).scripts }),
  '90 nested shared flows': (folder, scale) => writeNested(folder, 9 * scale),
};
