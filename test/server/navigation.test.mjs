import causes from '../../src/apigee/fault-causes.json' with { type: 'json' };
import { raisersOf } from '../../src/apigee/faults';
import { editorOn, placesOf, policyFile, PROXY, SCRIPT, SHOP } from '../support/editor.mjs';

test('hover', async () => {
  const editor = await editorOn(SHOP, { capabilities: {} });
  for (const [name, place, expected] of [
    [PROXY, '<Base|Path', /path/i],
    [PROXY, '>|Price', /type Javascript[^]*jsc:\/\/price\.js/],
    [
      PROXY,
      '"Invalid|ApiKey',
      /status 401\. Apigee does not know the API key[^]*Key \(VerifyAPIKey\)\. Handled by the FaultRule bad-key/,
    ],
    [PROXY, '|order.size', /set by Pick/],
    [policyFile('Reply'), '{|trail', /set by Note/],
    [policyFile('Key'), 'request.|header', /built-in variable/],
  ])
    expect((await editor.ask('hover', name, place)).contents).toEqual({
      kind: 'plaintext',
      value: expect.stringMatching(expected),
    });
});

test('every cause belongs to a fault', () => {
  expect(Object.keys(causes).filter((name) => raisersOf(name).length === 0)).toEqual([]);
});

test('definitions', async () => {
  const editor = await editorOn(SHOP);
  for (const [name, place, expected] of [
    [PROXY, '>|Pick', 'Pick.xml: Pick'],
    [PROXY, 'oauthV2.|Key', 'Key.xml: Key'],
    [PROXY, '>|default</Target', 'default.xml: default'],
    [policyFile('Price'), 'jsc:|//', 'price.js: '],
    [policyFile('Audit'), '>|audit', 'default.xml: SharedFlow'],
    [SCRIPT, '"order.|size', 'Pick.xml: size'],
    [policyFile('Reply'), '{|total', 'price.js: total'],
    [policyFile('Reply'), '{|trail', 'Note.xml: trail'],
  ])
    expect(placesOf(editor, await editor.ask('definition', name, place))).toEqual([expected]);
});

test('references', async () => {
  const editor = await editorOn(SHOP);
  const references = async (name, place) =>
    placesOf(editor, await editor.ask('references', name, place, { context: { includeDeclaration: false } }));
  expect(await references(policyFile('Key'), '"|Key')).toEqual(
    ['Key.xml', 'Note.xml', 'Reply.xml', 'default.xml', 'default.xml', 'price.js', 'shop.xml'].map(
      (file) => `${file}: Key`,
    ),
  );
  expect(await references(policyFile('Pick'), '{|size')).toEqual(['default.xml: order.size', 'price.js: order.size']);
  expect(await references('shop/apiproxy/targets/default.xml', '"|default')).toEqual([
    'default.xml: default',
    'shop.xml: default',
  ]);
  expect(await references(SCRIPT, '|var')).toEqual(['Price.xml: jsc://price.js']);
  expect(await references('audit/sharedflowbundle/sharedflows/default.xml', '<|SharedFlow')).toContain(
    'Audit.xml: audit',
  );
});

test('outline', async () => {
  const editor = await editorOn(SHOP);
  const brief = (symbols) =>
    symbols.map(({ name, children }) => (children ? `${name}(${brief(children)})` : name)).join(' ');
  const outline = async (name) => brief(await editor.ask('documentSymbol', name, '|'));
  expect(await outline(PROXY)).toBe(
    'default(FaultRules(bad-key(Reply)) PreFlow(Request(Key Audit Pick Price)) PostFlow(Response(Reply)) main(default))',
  );
  expect(await outline(policyFile('Pick'))).toBe('Pick(order.size)');
  expect(await outline(policyFile('Price'))).toBe('Price(jsc://price.js)');
  expect(await outline(policyFile('Audit'))).toBe('Audit(audit)');
  await editor.check(PROXY);
  expect((await editor.connection.sendRequest('workspace/symbol', { query: 'pri' })).map(({ name }) => name)).toEqual([
    'Price',
    'jsc://price.js',
  ]);
});
