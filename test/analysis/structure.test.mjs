import { briefs, lint } from '../support/lint.mjs';
import { project, read, run } from '../support/project.mjs';
import { policyWith, proxy, verifying } from '../support/xml.mjs';

test.each([
  [
    "an editor's empty elements",
    verifying(
      '<FaultRules/><Properties/><Attributes/><ExternalAuthorization>false</ExternalAuthorization><SupportedGrantTypes/><Tokens/><GenerateResponse enabled="true"/>',
    ),
  ],
  [
    'templates where they are allowed',
    policyWith('AssignMessage', '<Set><StatusCode>{error.status.code}</StatusCode><Verb>{request.verb}</Verb></Set>'),
  ],
  ['XML in a payload', policyWith('AssignMessage', '<Set><Payload><Any thing="1"><Set/></Any></Payload></Set>')],
  [
    'placeholders',
    policyWith(
      'Quota',
      '<Interval>${n}</Interval><TimeUnit>{{ unit }}</TimeUnit><Distributed>@on@</Distributed><Allow count="__count__"/>',
    ),
  ],

  ['branches', policyWith('SpikeArrest', '{% if a %}<Rate>1ps</Rate>{% else %}<Rate>2ps</Rate>{% endif %}')],
  ['an included part', policyWith('VerifyAPIKey', "[% include 'key.xml' %]")],
  [
    'a type that only matters when a message is created',
    policyWith('AssignMessage', '<AssignTo createNew="false" type="message"/>'),
  ],
  ['a hosted target', '<TargetEndpoint name="t"><HostedTarget/></TargetEndpoint>'],
  ['a program that writes XML', proxy('{{ print("<Step>" + a + "</Step>");\n }}')],
])('%s: no finding', async (_name, xml) => {
  expect(await briefs(xml)).toEqual([]);
});

test('--fix corrects the letter case that stops a deployment, and no switch or guess', () => {
  const quota = (unit, flag, identifier) =>
    policyWith('Quota', `<Interval>1</Interval><TimeUnit>${unit}</TimeUnit><${flag}>true</${flag}><${identifier}/>`);
  const folder = project({ 'a.xml': quota('Day', 'distributed', 'Identifer') });
  run(folder, ['--fix']);
  expect(read(folder, 'a.xml')).toBe(quota('day', 'distributed', 'Identifer'));
});

test.each([
  [
    '<RaiseFault name="P"><FaultResponse><AssignVariable><Name/><Value/></AssignVariable></FaultResponse></RaiseFault>',
    [],
  ],
  [
    '<RaiseFault name="P"><FaultResponse><AssignVariable><Name/><Value>1</Value></AssignVariable></FaultResponse></RaiseFault>',
    ['deployment-error'],
  ],
  [
    '<TargetEndpoint name="t"><HTTPTargetConnection><URL>https://example.com</URL><LoadBalancer/></HTTPTargetConnection></TargetEndpoint>',
    [],
  ],
])("an editor's empty stub is left alone until it is half filled: %s", async (xml, expected) => {
  expect((await lint(xml)).map(({ rule }) => rule)).toEqual(expected);
});
