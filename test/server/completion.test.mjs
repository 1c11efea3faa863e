import fc from 'fast-check';
import { healXml } from '../../src/xml/loose-scan';
import { parseXml } from '../../src/xml/parse';
import { editorOn, policyFile, PROXY, SCRIPT, SHOP, withExtras } from '../support/editor.mjs';
import { rule, step } from '../support/xml.mjs';

const NEW = policyFile('New');
const inProxy = (from, to) => [PROXY, SHOP[PROXY].replace(from, to)];
const AT_FAULT = /fault\.name = .*/;

async function offered(editor, name, text) {
  await editor.type(name, text.replace('|', ''));
  return editor.ask('completion', name, text);
}

test('what is offered in half-typed files', async () => {
  const cases = [
    [NEW, '<|', ['AssignMessage', 'SetOAuthV2Info'], ['ProxyEndpoint']],
    [NEW, '<Quota name="a"><Interval>1</Interval>\n<Ti|', ['TimeUnit'], ['Interval', 'Rate']],
    [NEW, '<Quota name="a"><|\n<Interval>1</Interval></Quota>', ['TimeUnit'], ['Interval']],
    [NEW, '<Quota name="a" |', ['type', 'enabled'], ['name']],
    [NEW, '<Quota name="a" type="|', ['calendar', 'flexi'], []],
    [NEW, '<Quota name="a"><TimeUnit>|</TimeUnit>', ['hour'], ['Interval']],
    [NEW, '<Quota name="a"><TimeUnit>hour</|', ['TimeUnit'], ['Quota']],
    [
      NEW,
      '<Quota name="a"><Identifier ref="ord|',
      ['order.size', 'client.ip', 'trail', 'verifyapikey.Key.client_id'],
      [],
    ],
    [NEW, '<AssignMessage name="a"><Set><Payload>{"a": "{to|', ['total'], []],
    [NEW, '<AssignMessage name="a"><Set><Payload variablePrefix="@" variableSuffix="#">{"a": "@|', ['total'], []],
    [NEW, '<AssignMessage name="a"><Set><Payload>{"to|', [], ['total']],
    [NEW, '<Quota name="a"><!-- <|', [], ['Interval']],
    [NEW, '<Quota name="a" enabled="|">', ['true', 'false'], []],
    [NEW, '<Quota name="a"><Distributed>|</Distributed>', ['true', 'false'], []],
    [NEW, '<AssignMessage name="a"><Set><Verb>|</Verb>', ['GET', 'PATCH'], ['true']],
    [NEW, '<AssignMessage name="a"><Set><Verb>{|', ['request.verb'], ['GET']],
    [NEW, '<AssignMessage name="a"><Copy><Verb>|</Verb>', ['true'], ['GET']],
    [NEW, '<AssignMessage name="a"><Set><Payload contentType="|', ['application/json'], []],
    [NEW, '<VerifyJWT name="a"><Algorithm>RS256,|', ['ES384'], []],
    [NEW, '<HMAC name="a"><Algorithm>|', ['SHA-256'], ['RS256']],
    ['shop/apiproxy/resources/java/logback.xml', '|', [], ['Quota', 'APIProxy']],
    ['shop/apiproxy/logback.xml', '<|', [], ['Quota', 'APIProxy']],
    ...[
      ['total = 1 and|', ['and', 'or'], ['apiproduct.name', 'Matches']],
      ['(total = "a") o|', ['or'], ['order.size']],
      ['total &gt; 1 |', ['and'], ['total']],
      ['proxy.pathsuffix |', ['=', 'MatchesPath', 'and'], ['total']],
      ['total = t|', ['true', 'total'], ['and']],
      ['total = 20|', [], ['total']],
      ['total = 1 and no|', ['not', 'total'], ['and']],
      ['request.verb = "|', ['GET', 'OPTIONS'], ['total']],
      ['total = "an|', [], ['and', 'total']],
    ].map(([text, ...labels]) => [...inProxy('order.size != null', text), ...labels]),
    [NEW, '<FlowCallout name="a"><SharedFlowBundle>|', ['audit'], []],
    [NEW, '<Javascript name="a"><ResourceURL>jsc://|', ['jsc://price.js'], []],
    [NEW, '<Javascript name="a"><Source><![CDATA[ if (1 < 2) context.getVariable("|', ['total'], []],
    [SCRIPT, "context.getVariable('order.|", ['order.size'], []],
    [SCRIPT, "print('order.|", [], ['order.size']],
    [...inProxy('<Request>', '<Request><Step><Name>Pr|\n'), ['Price', 'Key'], ['Note']],
    [...inProxy('>default</TargetEndpoint>', '>|'), ['default'], []],
    [...inProxy('order.size != null</Condition>', 'request.verb = "GET" and |'), ['order.size', 'request.verb'], []],
    [
      ...inProxy(AT_FAULT, 'fault.name = "|'),
      ['InvalidApiKey', 'ScriptExecutionFailed'],
      ['QuotaViolation', 'ErrorResponseCode'],
    ],
    [...inProxy(AT_FAULT, 'oauthV2.Key.fault.name = "|'), ['InvalidApiKey'], ['ScriptExecutionFailed']],
  ];
  const editor = await editorOn(SHOP);
  for (const [name, text, wanted, unwanted] of cases) {
    const labels = (await offered(editor, name, text)).map(({ label }) => label);
    expect({
      text,
      missing: wanted.filter((each) => !labels.includes(each)),
      extra: unwanted.filter((each) => labels.includes(each)),
    }).toEqual({ text, missing: [], extra: [] });
    await editor.close(name);
  }
});

test("SetOAuthV2Info is offered the bundle's attributes, and no reserved name", async () => {
  const editor = await editorOn({
    ...SHOP,
    [SCRIPT]: ['tier', 'scope', 'client_id'].map((name) => `context.getVariable("accesstoken.${name}");`).join(''),
  });
  expect(await offered(editor, NEW, '<SetOAuthV2Info name="a"><Attributes><Attribute name="|')).toMatchObject([
    { label: 'tier' },
  ]);
});

test.each([
  ['<Quota name="a">\r\n<!--😀--><Time|', 'TimeUnit', '<Quota name="a">\r\n<!--😀--><TimeUnit>$0</TimeUnit>'],
  ['\ufeff<Quota name="a"><Time|>', 'TimeUnit', '\ufeff<Quota name="a"><TimeUnit>$0</TimeUnit>'],
  ['<Quota name="a"><Time|Out>1</TimeOut>', 'TimeUnit', '<Quota name="a"><TimeUnit>1</TimeOut>'],
  ['<Quota name="a"><Identifier ref="client.|pi"/>', 'client.ip', '<Quota name="a"><Identifier ref="client.ip"/>'],
  ['<Spike|', 'SpikeArrest', '<SpikeArrest name="New">\n\t$0\n</SpikeArrest>'],
  ['<Quota name="a"|/>', 'type', '<Quota name="a" type="$0"/>'],
  ['<Quota name="a" ty|/>', 'type', '<Quota name="a" type="$0"/>'],
])('accepting a choice in %j', async (text, label, expected) => {
  const editor = await editorOn(SHOP);
  const { textEdit } = (await offered(editor, NEW, text)).find((item) => item.label === label);
  await editor.apply({ changes: { [editor.uri(NEW)]: [textEdit] } });
  expect(editor.text(NEW)).toBe(expected);
});

test('a fault name gets the quotes that it lacks, and a plain client no snippet', async () => {
  const editor = await editorOn(SHOP, { capabilities: {} });
  const insertion = async (name, text, label) =>
    (await offered(editor, name, text)).find((item) => item.label === label).textEdit.newText;
  expect(await insertion(...inProxy(AT_FAULT, 'fault.name = |'), 'InvalidApiKey')).toBe('"InvalidApiKey"');
  expect(await insertion(...inProxy(AT_FAULT, 'fault.name = "|"'), 'InvalidApiKey')).toBe('InvalidApiKey');
  expect(await insertion(NEW, '<Quota name="a"><|', 'TimeUnit')).toBe('TimeUnit>');
});

test('a file with a piece cut out is healed', () => {
  const text = SHOP[PROXY];
  const place = fc.integer({ min: text.indexOf('\n'), max: text.length });
  fc.assert(
    fc.property(place, fc.nat(60), (start, length) => {
      expect(parseXml(healXml(text.slice(0, start) + text.slice(start + length))).roots).toMatchObject([
        { name: 'ProxyEndpoint' },
      ]);
    }),
    { seed: 20, numRuns: 300 },
  );
});

test.each([
  ['<Quota name="a"><Interval>1</Interval>|', '>'],
  ['<Quota name="a"|', '"'],
  ['<AssertCondition name="a"><Condition>|', '>'],
  ['<AssertCondition name="a"><Condition>a = "b"|', '"'],
])('no list opens unasked after %j, where Enter comes next', async (text, triggerCharacter) => {
  const editor = await editorOn(SHOP);
  await editor.type(NEW, text.replace('|', ''));
  expect(await editor.ask('completion', NEW, text, { context: { triggerKind: 2, triggerCharacter } })).toEqual([]);
});

test.each([
  ['<ProxyEndpoint><PreFlow><Request><Step><|', 'Name', true],
  ['<ProxyEndpoint><PreFlow><Request><Step><|', 'Condition', false],
  ['<Quota name="a" |', 'type', true],
  ['<Quota name="a"><Identifier |', 'ref', true],
  ['<Quota name="a"><|', 'Distributed', true],
  ['<Quota name="a"><|', 'Interval', false],
])('in %j, accepting %s opens the next list: %s', async (text, label, opens) => {
  const editor = await editorOn(SHOP, withExtras({ suggestCommand: 'suggest' }));
  const { command } = (await offered(editor, text.includes('Step') ? PROXY : NEW, text)).find(
    (item) => item.label === label,
  );
  expect(command?.command).toBe(opens ? 'suggest' : undefined);
});

test('the faults that can reach the rule come first', async () => {
  const editor = await editorOn(SHOP);
  const labelsIn = async (...rules) =>
    (await offered(editor, ...inProxy(/<FaultRule .*<\/FaultRule>/s, rules.join('')))).map(({ label }) => label);
  const scripts = 'fault.name = "ScriptExecutionFailed"';
  // A ProxyEndpoint tries its last rule first.
  expect((await labelsIn(rule('new', 'fault.name = "|"'), rule('old', scripts))).at(-1)).toBe('ScriptExecutionFailed');
  expect((await labelsIn(rule('old', scripts), rule('new', 'fault.name = "|"'))).at(-1)).not.toBe(
    'ScriptExecutionFailed',
  );
  expect((await labelsIn(rule('old', scripts, step('Reply', 'fault.name = "|"'))))[0]).toBe('ScriptExecutionFailed');
  expect((await labelsIn(rule('new', 'javascript.Price.failed = true and fault.name = "|"')))[0]).toMatch(/^Script/);
});

test.each([
  ['<Payload contentType="application/json">{|}', false],
  ['<Payload>{"a\\"": [{|}]}', false],
  ['<Payload contentType="application/json">{"a": "{|}"}', true],
  ['<Payload contentType="text/plain">{|}', true],
])('a brace in %s opens the variables: %s', async (payload, opens) => {
  const editor = await editorOn(SHOP);
  const text = `<AssignMessage name="a"><Set>${payload}`;
  await editor.type(NEW, text.replace('|', ''));
  const items = await editor.ask('completion', NEW, text, { context: { triggerKind: 2, triggerCharacter: '{' } });
  expect(items.length > 0).toBe(opens);
});

test.each(['not', 'NOT'])('the finished word %s comes first, so that Enter keeps it', async (word) => {
  const editor = await editorOn(SHOP);
  const [first] = await offered(editor, ...inProxy('order.size != null', `a = "b" and ${word}|`));
  expect(first.label).toBe('not');
});
