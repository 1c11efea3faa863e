import { assign, found, header, running } from '../../support/flows.mjs';
import { briefs } from '../../support/lint.mjs';
import { policy, policyWith } from '../../support/xml.mjs';

test('a function call without braces', async () => {
  expect(await found('broken-template', running(header('Id', 'createUuid()')))).toEqual([
    'createUuid() -> {createUuid()}',
  ]);
});

const payload = (body, attributes = 'contentType="application/json"') =>
  policy('AssignMessage', 'P', '', `<Set><Payload ${attributes}>${body}</Payload></Set>`);

test.each([
  [header('P', '{ request.verb }'), ['{ request.verb } -> {request.verb}']],
  [header('P', '{substring(request.verb)}'), ['substring']],
  [header('P', '{toUpperCase(toLowerCase(a))}'), ['toLowerCase(a)']],
  [header('P', '{replaceAll(a,"b",\'c\')}'), ['"b"']],
  [header('P', "{replaceAll(a, 'b c', '')}"), []],
  [assign('P', 'v', '<Value>{request.verb}</Value>'), ['{request.verb}']],
  [assign('P', 'v', '<Ref>${built}</Ref>'), []],
  [payload('{"v": "{request.verb}"}', 'variablePrefix="@" variableSuffix="#"'), ['{request.verb} -> @request.verb#']],
  [payload('{"v": "@request.verb#"}'), ['@request.verb# -> {request.verb}']],
  [payload('p { color } function f(){alert(x)} if (a) {error = 1}', 'contentType="text/html"'), []],
])('broken-template in %s', async (xml, expected) => {
  expect(await found('broken-template', xml)).toEqual(expected);
});

const signing = (more) =>
  policyWith('GenerateJWT', `<Algorithm>HS256</Algorithm><SecretKey><Value ref="private.k"/></SecretKey>${more}`);
const claim = (attributes, text) =>
  signing(`<AdditionalClaims><Claim name="a" ${attributes}>${text}</Claim></AdditionalClaims>`);
const echo = (name, from) =>
  policyWith('AssignMessage', `<Set><Headers><Header name="${name}">{request.header.${from}}</Header></Headers></Set>`);

test.each(
  [
    [signing('<Subject>{config.subject}</Subject>'), 'broken-template: {config.subject}'],
    [claim('', '{request.verb}'), 'broken-template: {request.verb}'],
    [claim('type="map"', '{request.content}')],
    [
      policyWith('KeyValueMapOperations', '<Get assignTo="a"><Key><Parameter>{client.ip}</Parameter></Key></Get>'),
      'broken-template: {client.ip}',
    ],
    [policyWith('SpikeArrest', '<Rate ref="rates.{tier}">1ps</Rate>'), 'broken-template: rates.{tier}'],
    [
      echo('Access-Control-Allow-Headers', 'Access-Control-Request-Headers'),
      'broken-template: request.header.Access-Control-Request-Headers -> request.header.Access-Control-Request-Headers.values.string',
    ],
    [echo('Content-Type', 'accept')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

const template = (text) =>
  policy('AssignMessage', 'A', '', `<AssignVariable><Name>a</Name><Template>${text}</Template></AssignVariable>`);

test.each([
  [
    'a padded function call',
    template('{substring( request.path, 0, 4 )}'),
    ['broken-template: ( request.path, 0, 4 ) -> (request.path,0,4)'],
  ],
  ['a space after a comma', template('{substring(request.path, 0, 4)}'), []],
  ['a function call in another', template('{toUpperCase({createUuid()})}'), ['broken-template: {createUuid()}']],
  ['braces round an argument', template('{toUpperCase({request.path})}'), ['broken-template: {request.path}']],
  ['braces in a quoted argument', template("{jsonPath('$.{request.path}',request.content)}"), []],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input)).toEqual(expected);
});

test('a reference between delimiters of two characters is right', async () => {
  const xml = policyWith(
    'AssignMessage',
    '<Set><Payload variablePrefix="@@" variableSuffix="##">@@client.ip## @client.ip#</Payload></Set>',
    'a',
  );
  expect(await found('broken-template', xml)).toEqual(['@client.ip# -> @@client.ip##']);
});
