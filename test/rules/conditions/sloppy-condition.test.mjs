import { found, running } from '../../support/flows.mjs';
import { briefs } from '../../support/lint.mjs';
import { bundle, policy, policyWith, preFlow, proxy, rule, step } from '../../support/xml.mjs';

test.each([
  ['', ['sloppy-condition: <Condition></Condition>']],
  ['(a = 1', ['sloppy-condition: (']],
  ['(a = 1 or )', ['sloppy-condition: or']],
  ['{a} = 1', ['sloppy-condition: {a} -> a']],
  ["a = 'GET'", ['sloppy-condition: \'GET\' -> "GET"']],
  ['a = "x" or "y"', ['sloppy-condition: "y"']],
  [
    'oauthV2.Verify API Key.failed = true',
    ["sloppy-condition: oauthV2.Verify API Key.failed -> 'oauthV2.Verify API Key.failed'"],
  ],
  ...[
    'raisefault.RF Not Found.failed',
    'oauthV2.OAuth v2.0 Verify.failed',
    'verifyapikey.Key v1.2 Check.developer.email',
  ].map((name) => [`${name} = true and b = 1`, [`sloppy-condition: ${name} -> '${name}'`]]),
  ['a is not null', ['sloppy-condition: is not -> !=']],
  ['a =\xa01', ['sloppy-condition: \xa0']],
  [
    '(fault.name = "InvalidApiKy" or',
    ['sloppy-condition: (', 'unknown-fault-name: InvalidApiKy -> InvalidApiKey', 'sloppy-condition: or'],
  ],
])('findings for %j', async (text, expected) => {
  expect(await briefs(rule('r', text))).toEqual(expected);
});

test('an empty Condition is deliberate on the last Flow alone', async () => {
  const flow = (name) => `<Flow name="${name}"><Request/><Condition/></Flow>`;
  expect(await briefs(`<Flows>${flow('last')}</Flows>`)).toEqual([]);
  expect(await briefs(`<Flows>${flow('first')}${flow('last')}</Flows>`)).toEqual(['sloppy-condition: <Condition/>']);
});

const stepWith = (when) => bundle({ policies: [policy('AssignMessage', 'S')], proxy: proxy(preFlow(step('S', when))) });

test.each([
  ['request.verb = GET', ['GET -> "GET"']],
  ['request.verb = request.header.verb', []],
  ['a = 1 or b = 2 or a == 1', ['a == 1']],
  ['proxy.pathsuffix MatchesPath "/a/{id"', ['/a/{id']],
  ['proxy.pathsuffix MatchesPath "/a?page=1"', ['/a?page=1']],
  ['proxy.pathsuffix = "/a/*"', ['/a/*']],
  ['request.uri Matches "*?page=1"', []],
  ['a = 1 and\n b = 2', []],
  ['a = 1\n and b = 2', []],
])('sloppy-condition in %j', async (when, expected) => {
  expect(await found('sloppy-condition', stepWith(when))).toEqual(expected);
});

test.each([
  ['proxy.pathsuffix MatchesPath "/a/pets"', ['/a/pets -> /pets']],
  ['proxy.pathsuffix MatchesPath "pets/*"', ['pets/* -> /pets/*']],
  ['proxy.pathsuffix MatchesPath "/pets/:id"', ['/pets/:id -> /pets/{id}']],
  ['proxy.pathsuffix = "/pets?"', ['/pets?']],
  ['proxy.pathsuffix MatchesPath "/pets?org-code=1"', ['/pets?org-code=1']],
  ['request.verb = "post"', ['post -> POST']],
  ...[
    'request.verb := "post"',
    'request.path MatchesPath "/a/pets"',
    'proxy.pathsuffix MatchesPath "/about"',
    'proxy.pathsuffix MatchesPath "**/pets"',
    'proxy.pathsuffix MatchesPath "/models/*:predict"',
    'proxy.pathsuffix MatchesPath "@Path@"',
    'proxy.pathsuffix = ""',
  ].map((text) => [text, []]),
])('no request passes %s: %j', async (text, expected) => {
  expect(await found('sloppy-condition', proxy(preFlow(step('a', text))))).toEqual(expected);
});

test('a URIPath is held to the same', async () => {
  const extracting = (pattern) =>
    running(policyWith('ExtractVariables', `<URIPath><Pattern>${pattern}</Pattern></URIPath>`));
  expect(await briefs(extracting('/a/pets/{id}'))).toEqual(['sloppy-condition: /a/pets/{id} -> /pets/{id}']);
  expect(await briefs(extracting('/pets/{id}'))).toEqual([]);
});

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
