import { assign, found, header, inlineScript, LENIENT, running } from './support/flows.mjs';
import { lint } from './support/lint.mjs';
import { bundle, callout, condition, policy, preFlow, proxy, sharedFlow, step, target } from './support/xml.mjs';

const of = (type, name, body) => policy(type, name, '', body);
const reading = (name) => header('Read', `{${name}}`, LENIENT);
const flow = (path, ...steps) =>
  `<Flow name="${path}"><Request>${steps.join('')}</Request>${condition(`proxy.pathsuffix MatchesPath "/${path}"`)}</Flow>`;

describe('sloppy-condition', () => {
  test.each([
    ['request.verb = "DELTE"', ['DELTE -> DELETE']],
    ['request.verb = "*"', ['*']],
    ['request.verb = "PROPFIND"', []],
    ['request.verb Matches "P*"', []],
    ['"isOpen" = "true"', ['"isOpen"']],
    ['1 = 2', []],
    ['"a" = "a"', []],
  ])('%s', async (text, expected) => {
    expect(await found('sloppy-condition', step('a', text))).toEqual(expected);
  });
});

describe('invalid-json-payload', () => {
  test.each([
    ['application/json', ['Payload']],
    ['application/xml', []],
  ])('XML labelled %s', async (type, expected) => {
    const xml = of('AssignMessage', 'a', `<Set><Payload contentType="${type}"><error>closed</error></Payload></Set>`);
    expect(await found('invalid-json-payload', xml)).toEqual(expected);
  });
});

describe('broken-template', () => {
  test('a reference between delimiters of two characters is right', async () => {
    const xml = of(
      'AssignMessage',
      'a',
      '<Set><Payload variablePrefix="@@" variableSuffix="##">@@client.ip## @client.ip#</Payload></Set>',
    );
    expect(await found('broken-template', xml)).toEqual(['@client.ip# -> @@client.ip##']);
  });
});

describe('unknown-variable', () => {
  const issuing = (scope) =>
    of('OAuthV2', 'Issue', `<Operation>GenerateAccessToken</Operation><Scope>${scope}</Scope>`);
  test("a token policy's Scope names a variable", async () => {
    expect(await found('unknown-variable', running(issuing('VISITOR')))).toEqual(['VISITOR']);
    expect(await found('unknown-variable', running(assign('Set', 'wanted'), issuing('wanted')))).toEqual([]);
    expect(await found('doubtful-value', running(issuing('read write')))).toEqual(['read write']);
  });

  test('a policy is not offered its own output', async () => {
    const check = of(
      'VerifyJWT',
      'Check',
      '<Algorithm>RS256</Algorithm><PublicKey><Value ref="a"/></PublicKey><Issuer ref="jwt.issuer"/>',
    );
    expect(await found('unknown-variable', running(check))).toEqual(['jwt.issuer']);
  });

  test('a message speaks of shared flows only if they were read', async () => {
    const files = running(callout('Call', 'audit'), assign('Set', 'orderId'), reading('orderID'));
    const messageIn = async (all) => (await lint(all)).find(({ rule }) => rule === 'unknown-variable').message;
    expect(await messageIn(files)).toMatch(/^Nothing in this bundle sets/);
    expect(await messageIn({ ...files, ...sharedFlow('audit', [], []) })).toMatch(
      /^Nothing in this bundle or its shared flows sets/,
    );
  });
});

describe('variable-order', () => {
  test.each([
    ['', ['request.header.origin']],
    ['<Copy source="request"><Headers/></Copy>', []],
  ])('a header of a replaced request, with %j', async (copy, expected) => {
    const replace = of('AssignMessage', 'New', `<AssignTo createNew="true" type="request"/>${copy}`);
    expect(await found('variable-order', running(replace, reading('request.header.origin')))).toEqual(expected);
    expect(await found('variable-order', running(reading('request.header.origin'), replace))).toEqual([]);
  });

  test.each([
    ['', ['key']],
    ['context.getVariable("other");', []],
  ])('a Step is reported in a Flow that sets none of its inputs', async (more, expected) => {
    const policies = [
      assign('Set', 'key'),
      assign('Other', 'other'),
      inlineScript('Use', `context.getVariable("key");${more}`),
    ];
    const flows = `<Flows>${flow('x', step('Set'), step('Use'))}${flow('y', step('Other'), step('Use'))}</Flows>`;
    expect(await found('variable-order', bundle({ policies, proxy: proxy(flows) }))).toEqual(expected);
  });
});

describe('missing-default-route', () => {
  test.each([
    ['request.verb != "GET"', 0],
    ['request.verb = "POST"', 1],
  ])('after a refusal of %s', async (refused, amount) => {
    const route = `<RouteRule name="r">${condition('request.verb = "GET"')}<TargetEndpoint>default</TargetEndpoint></RouteRule>`;
    const files = bundle({
      policies: [policy('RaiseFault', 'Deny')],
      proxy: proxy(preFlow(step('Deny', refused)), route),
      target: target(),
    });
    expect(await found('missing-default-route', files)).toHaveLength(amount);
  });
});

describe('ignored-element', () => {
  test('a list starts with the nearest name', async () => {
    const [{ message }] = await lint(of('AssignMessage', 'a', '<Set><ReasonCode>a</ReasonCode></Set>'));
    expect(message).toContain('takes <ReasonPhrase>');
  });

  test('of two elements where one may stand, every rule takes the last', async () => {
    const cors = (...origins) =>
      of(
        'CORS',
        'a',
        `${origins.map((each) => `<AllowOrigins>${each}</AllowOrigins>`).join('')}<AllowCredentials>true</AllowCredentials>`,
      );
    const rulesIn = async (xml) => (await lint(xml)).map(({ rule }) => rule);
    expect(await rulesIn(cors('*', 'https://a.example.com'))).toEqual(['ignored-element']);
    expect(await rulesIn(cors('https://a.example.com', '*'))).toEqual(['ignored-element', 'open-cors']);
    const renamed = '<Step><Name>Absent</Name><Name>Own</Name></Step>';
    expect(
      await rulesIn(bundle({ policies: [policy('AssignMessage', 'Own')], proxy: proxy(preFlow(renamed)) })),
    ).toEqual(['ignored-element']);
  });
});

describe('doubtful-value', () => {
  const KEEP = of(
    'PopulateCache',
    'a',
    '<CacheKey><KeyFragment>a</KeyFragment></CacheKey><CacheResource>c</CacheResource><Source>a</Source>',
  );
  const syslog = (body) => of('MessageLogging', 'a', `<Syslog><Message>a</Message>${body}</Syslog>`);
  test.each([
    [KEEP, 'x', ['PopulateCache']],
    [KEEP, 'edge', []],
    [syslog('<SSLInfo><TrustStore>{store}</TrustStore></SSLInfo>'), 'x', ['TrustStore']],
    [
      of(
        'MessageLogging',
        'a',
        '<File><Message>a</Message><FileName>a</FileName><FileRotationOptions><FileRotationType>TIME_SIZE</FileRotationType></FileRotationOptions></File>',
      ),
      'edge',
      [],
    ],
  ])('%s on %s', async (xml, profile, expected) => {
    expect((await lint(xml, { profile })).map(({ text }) => text)).toEqual(expected);
  });
});

describe('deployment-error', () => {
  test('an empty Algorithm', async () => {
    expect(
      await found(
        'deployment-error',
        of('GenerateJWT', 'a', '<Algorithm/><SecretKey><Value ref="private.k"/></SecretKey>'),
      ),
    ).toEqual(['Algorithm']);
  });
});
