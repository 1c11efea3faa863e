import fc from 'fast-check';
import { lintPaths } from '../../src/index';
import { header, running } from '../support/flows.mjs';
import { project, read, run } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, rule, rules, setInfo, step, target } from '../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');
const REPLY = policy('AssignMessage', 'Reply');
const contentsOf = (folder, files) => Object.fromEntries(Object.keys(files).map((name) => [name, read(folder, name)]));

const LEFT_ALONE = {
  'a check that would be switched off': running(policy('VerifyAPIKey', 'Key', 'Enabled="false"')),
  'a flag in another case': running(policy('VerifyAPIKey', 'Key', 'enabled="False"')),
  'a failure that would be ignored': running(policy('VerifyAPIKey', 'Key', 'continueonerror="true"')),
  'the same on SetOAuthV2Info': { 'a.xml': setInfo(undefined, 'name="a" Enabled="false"') },
  'TLS validation': {
    'a.xml': target().replace('</URL>', '$&<SSLInfo><ignoreValidationErrors>true</ignoreValidationErrors></SSLInfo>'),
  },
  'a Condition': bundle({
    policies: [KEY],
    proxy: proxy(preFlow('<Step><Name>Key</Name><condition>a = 1</condition></Step>')),
  }),
  'a failure flag in a Condition': bundle({
    policies: [policy('VerifyAPIKey', 'Key', 'continueOnError="true"'), REPLY],
    proxy: proxy(preFlow(step('Key'), step('Reply', 'oauthv2.Key.failed = true'))),
  }),
  'a ref whose fallback is in use': running(policy('SpikeArrest', 'S', '', '<Rate ref="{rate}">1ps</Rate>')),
  'a Step whose own policy was lost': {
    ...bundle({ policies: [KEY], proxy: proxy(preFlow(step('KEY'))) }),
    'apiproxy/a.xml': '<APIProxy name="a"><Policies><Policy>Key</Policy><Policy>KEY</Policy></Policies></APIProxy>',
  },
};

test.each(Object.entries(LEFT_ALONE))('--fix reports and leaves %s', (_, files) => {
  const folder = project(files);
  expect(run(folder, ['--fix', '--max-warnings', '0']).status).toBe(1);
  expect(contentsOf(folder, files)).toEqual(files);
});

test('each change is listed, on standard error where the format needs the output to itself', () => {
  const files = bundle({
    policies: [policy('VerifyAPIKey', 'Key', 'async="true"', '<APIKey ref="{request.header.key}"/>')],
    proxy: proxy(preFlow(step('key'))),
  });
  const changes = [
    'apiproxy/policies/Key.xml:1:26 deprecated-async: removed async="true"',
    'apiproxy/policies/Key.xml:1:52 broken-template: {request.header.key} -> request.header.key',
    'apiproxy/proxies/default.xml:1:61 inexact-policy-reference: key -> Key',
  ];
  expect(run(project(files), ['--fix']).stdout).toContain(changes.map((line) => `Fixed ${line}\n`).join(''));
  const { stdout, stderr } = run(project(files), ['--fix', '-f', 'json']);
  expect(JSON.parse(stdout).findings).toEqual([]);
  for (const line of changes) expect(stderr).toContain(line);
});

test('a fix that would shadow another rule is held back, and says so', () => {
  const handlers = rules(
    rule('a', 'fault.name = "InvalidApiKey"', step('Reply')),
    rule('b', 'fault.name = "invalidapikey"'),
  );
  const files = bundle({
    policies: [KEY.replace('name="Key"', '$& async="true"'), REPLY],
    proxy: proxy(preFlow(step('Key')), handlers),
  });
  const folder = project(files);
  expect(run(folder, ['--fix']).stderr).toMatch(
    /not fixed: .* invalidapikey -> InvalidApiKey, since .* shadowed-fault-rule/,
  );
  expect(contentsOf(folder, files)).toEqual({ ...files, 'apiproxy/policies/Key.xml': KEY });
});

test('on generated bundles, --fix brings no new finding', async () => {
  const names = [
    '"InvalidApiKey"',
    '"invalidapikey"',
    'InvalidApiKey',
    '"oauth.v2.InvalidApiKey"',
    "'QuotaViolation'",
    '"spikearrestviolation"',
  ];
  const tests = fc.array(fc.tuple(fc.constantFrom('fault.name', 'Fault.Name'), fc.constantFrom(...names)), {
    maxLength: 3,
  });
  const extras = fc.constantFrom(
    header('Extra', '{request.verb}'),
    policy('javascript', 'Extra', '', '<Source>a b</Source>'),
    policy('javascript', 'Extra', 'timeLimit="1"', '<Source>1</Source>'),
    policy('Quota', 'Extra', '', '<Interval>1</Interval><TimeUnit>Second</TimeUnit><Distributed>true</Distributed>'),
    policy('SpikeArrest', 'Extra', 'async="true"'),
    policy('VerifyAPIKey', 'Extra', '', '<apikey ref="{request.headers.key}"/>'),
  );
  const cases = fc.sample(fc.tuple(tests, extras, fc.constantFrom('Key', 'key')), { seed: 20261220, numRuns: 60 });
  const folder = project(
    Object.assign(
      {},
      ...cases.map(([conditions, extra, name], index) =>
        bundle({
          root: `${index}/apiproxy`,
          policies: [KEY, REPLY, extra],
          proxy: proxy(
            preFlow(step(name), step('Extra')),
            rules(...conditions.map((sides, at) => rule(`r${at}`, sides.join(' = '), step('Reply')))),
          ),
        }),
      ),
    ),
  );
  const places = async () =>
    (await lintPaths('.', { cwd: folder })).findings.map((each) => `${each.file}:${each.line} ${each.rule}`);
  const before = await places();
  run(folder, ['--fix']);
  const after = await places();
  expect(after.filter((place) => !before.includes(place))).toEqual([]);
  expect(after.length).toBeLessThan(before.length - 20);
});
