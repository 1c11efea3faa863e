import { found } from '../../support/flows.mjs';
import { briefs } from '../../support/lint.mjs';
import { policy, policyWith, settingPayload } from '../../support/xml.mjs';

const payload = (body, attributes = 'contentType="application/json"') =>
  policy('AssignMessage', 'P', '', `<Set><Payload ${attributes}>${body}</Payload></Set>`);

test.each([
  ['{"a": "&lt;" "b": 2}', ['"b"']],
  ['<![CDATA[{"a": 1,}]]>', [',']],
  ['{“a”: 1}', ['“']],
  ['{"a": [{x}]', ['{']],
  ['{"a": {x}, "b": "{escapeJSON(y)}", "c": {z:null}}', []],
  ['{"a": 1 {more}}', []],
  ['{"a": {whole}.{part}}', []],
  ['\\{"a": 1}', []],
  ['{"a": ${built} {% if b %}, "b": 1{% endif %}}', []],
  ['{response.content}', []],
])('invalid-json-payload in %s', async (body, expected) => {
  expect(await found('invalid-json-payload', payload(body))).toEqual(expected);
});

const JSON_TYPE = 'contentType="application/json"';

test.each(
  [
    [settingPayload(JSON_TYPE, '{"error": {fault.name}}'), 'invalid-json-payload: {fault.name} -> "{fault.name}"'],
    [settingPayload(JSON_TYPE, '{"status": {error.status.code}, "body": {error.content}}')],
    [settingPayload('', '{"a": 1,}'), 'invalid-json-payload: ,'],
    [settingPayload('contentType="text/plain"', '{"a": 1,}')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

test.each([
  ['application/json', ['Payload']],
  ['application/xml', []],
])('XML labelled %s', async (type, expected) => {
  const xml = policyWith(
    'AssignMessage',
    `<Set><Payload contentType="${type}"><error>closed</error></Payload></Set>`,
    'a',
  );
  expect(await found('invalid-json-payload', xml)).toEqual(expected);
});
