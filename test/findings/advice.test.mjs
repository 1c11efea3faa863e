import fs from 'node:fs';
import path from 'node:path';
import { adviceOf, findingsBroughtBy, follow } from '../../scripts/advice.mjs';
import * as library from '../../src/index';
import { assign, header, running } from '../support/flows.mjs';
import { lint } from '../support/lint.mjs';
import { ROOT } from '../support/project.mjs';
import {
  bundle,
  condition,
  policy,
  policyWith,
  preFlow,
  proxy,
  routeRule,
  rule,
  rules,
  step,
  target,
} from '../support/xml.mjs';

const flows = (...bodies) =>
  `<Flows>${bodies.map((body, index) => `<Flow name="f${index}">${body}</Flow>`).join('')}</Flows>`;
const request = (...parts) => `<Request>${parts.join('')}</Request>`;
const GENERATE = '<Operation>GenerateAccessToken</Operation>';

test.each([
  [
    policyWith('AssignMessage', '<Set><Headers><Header name="a"><Value>b</Value></Header></Headers></Set>'),
    '<Header name="a">b</Header>',
  ],
  [
    policyWith('AssignMessage', '<AssignMessage><Set><Verb>GET</Verb></Set></AssignMessage>'),
    '><Set><Verb>GET</Verb></Set></',
  ],
  [
    policyWith('AssignMessage', '<Add><Header name="a">b</Header></Add>'),
    '<Add><Headers><Header name="a">b</Header></Headers></Add>',
  ],
  [policyWith('AssignMessage', '<Set/><StatusCode>400</StatusCode>'), '<Set><StatusCode>400</StatusCode></Set></'],
  [
    policyWith('AssignMessage', '<continueOnError>true</continueOnError>'),
    '<AssignMessage continueOnError="true" name="P" ></',
  ],
  [
    policyWith('AssignMessage', '<Copy source="request"><Headers>false</Headers></Copy>'),
    '<Copy source="request"></Copy>',
  ],
  [
    policyWith('OAuthV2', `${GENERATE}<GenerateResponse>false</GenerateResponse>`),
    '<GenerateResponse enabled="false"></GenerateResponse>',
  ],
  [
    policyWith('OAuthV2', `${GENERATE}<Scopes>request.formparam.scope</Scopes>`),
    '<Scope>request.formparam.scope</Scope>',
  ],
  [
    target().replace(/<URL>.*<\/URL>/, '<LoadBalancer><Server>one</Server></LoadBalancer>'),
    '<Server name="one"></Server>',
  ],
  [proxy(preFlow(`<Steps>${step('a')}</Steps>`)), request(step('a'))],
  [proxy(preFlow('<Name>a</Name>')), request(step('a'))],
  [proxy(preFlow('<Step><name>a</name></Step>')), request(step('a'))],
  [proxy(rules('<FaultRule name="r"><Name>a</Name></FaultRule>')), `<FaultRule name="r">${step('a')}</FaultRule>`],
  [proxy(rules(`<FaultRule><Name>r</Name>${step('a')}</FaultRule>`)), `<FaultRule name="r">${step('a')}`],
  [proxy(preFlow(rules(rule('r', undefined, step('a'))))), '</PreFlow><FaultRules>'],
  [proxy('<PreFlow><Step/></PreFlow>'), '<PreFlow></PreFlow>'],
  [
    proxy(flows(request(step('a', 'a = 1'), condition('b = 1')))),
    `${request(step('a', 'a = 1'))}${condition('b = 1')}</Flow>`,
  ],
])('following the advice for %s leaves it right', async (xml, expected) => {
  const findings = await lint(xml);
  expect(findings).toHaveLength(1);
  const corrected = follow(findings[0], xml);
  expect([corrected, await lint(corrected)]).toEqual([expect.stringContaining(expected), []]);
});

test.each([
  [target(preFlow(step('a'))).replace('</URL>', `$&${preFlow(step('b'))}`), /has its own <PreFlow>.* Merge/],
  [
    policyWith('MessageLogging', '<File><Message>a</Message><FormatMessage>true</FormatMessage></File>'),
    /no <Syslog> for it here/,
  ],
  [proxy(flows(request(step('a'), condition('b = 1')))), /into the <Flow> .*, or into a <Step> /],
  [policyWith('Quota', '<Interval>1</Interval><TimeUnit>second</TimeUnit>'), /cannot be distributed/],
  [
    policyWith('OAuthV2', '<Operation>VerifyAccessToken</Operation><Scopes><Scope>a</Scope><Scope>b</Scope></Scopes>'),
    /merge every <Scope> into one/,
  ],
  [
    `<ProxyEndpoint name="a"><PreFlow><Name>a</Name></Step></Request></PreFlow></ProxyEndpoint>`,
    /restore its start tag/,
  ],
  [proxy(routeRule('a', 'request.verb = "GET"')), /last Flow .* 404/],
  [header('P', '{client.received.end.timestamp - client.received.start.timestamp}'), /no arithmetic/],
  [running(policy('VerifyAPIKey', 'Key'), header('P', '{client_ip}')), /"client\.ip" or "client_id"/],
  [
    bundle({ policies: [policyWith('VerifyAPIKey', `<APIKey ref="a"/>${rules(rule('r', undefined, step('Gone')))}`)] }),
    /lacks "Gone", so a move would stop the deployment/,
  ],
  [
    bundle({ policies: [policy('RaiseFault', 'R'), assign('A', 'a')], proxy: proxy(preFlow(step('R'), step('A'))) }),
    /ends the flow\. Give it the Condition/,
  ],
])('the advice for %j is %s', async (input, words) => {
  expect(await lint(input)).toMatchObject([{ message: expect.stringMatching(words) }]);
});

test('advice on the fixtures brings no finding but two second mistakes that the first had hidden', async () => {
  const options = { cwd: path.join(ROOT, 'fixtures'), config: {} };
  const advised = (await library.lintPaths(['rules', 'schemas'], options)).findings.filter(adviceOf);
  const harmful = [];
  for (const finding of advised) {
    const text = fs.readFileSync(path.join(options.cwd, finding.file), 'utf8');
    for (const { rule: id } of await findingsBroughtBy(library, finding, text, options))
      harmful.push(`${path.basename(finding.file)} ${id}`);
  }
  expect(harmful).toEqual(['policy.xml unused-suppression', 'Order.xml deployment-error']);
  expect(advised.length).toBeGreaterThan(50);
});
