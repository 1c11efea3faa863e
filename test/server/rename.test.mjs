import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { lintPaths } from '../../src/index';
import { changed, editorOn, placesOf, policyFile, PROXY, SCRIPT, SHOP, withExtras } from '../support/editor.mjs';
import { run } from '../support/project.mjs';
import { bundle, callout, policy, preFlow, proxy, RESERVED, rule, rules, sharedFlow, step } from '../support/xml.mjs';

const rename = async (editor, name, place, newName) =>
  editor.apply(await editor.ask('rename', name, place, { newName }));

test('a policy is renamed everywhere, in its shared flow too', async () => {
  const editor = await editorOn(SHOP);
  expect(await editor.ask('prepareRename', PROXY, '>|Key<')).toMatchObject({ placeholder: 'Key' });
  await rename(editor, PROXY, '>|Key<', 'VA-Check');
  for (const [name, text] of Object.entries(SHOP))
    expect(editor.text(name.replace('/Key.xml', '/VA-Check.xml'))).toBe(text.replace(/\bKey\b/g, 'VA-Check'));
  expect(fs.existsSync(path.join(editor.root, policyFile('Key')))).toBe(false);
});

test('a longer name that starts alike is left alone', async () => {
  const files = {
    ...changed(SCRIPT, 'Key.";', 'Key.two.", b = "verifyapikey.Key-2.x";'),
    [policyFile('Key.two')]: policy('VerifyAPIKey', 'Key.two'),
  };
  const editor = await editorOn(files);
  await rename(editor, PROXY, '>|Key<', 'Check');
  expect(editor.text(SCRIPT)).toBe(files[SCRIPT]);
});

test('a target, with the conditions that test for it', async () => {
  const editor = await editorOn(changed(PROXY, 'order.size != null', 'route.target = "default"'));
  await rename(editor, PROXY, '>|default</Target', 'stock');
  expect(editor.text(PROXY)).toMatch(/^<ProxyEndpoint name="default">[^]*route.target = "stock"[^]*>stock</);
  expect(editor.text('shop/apiproxy/targets/stock.xml')).toContain('name="stock"');
  expect(editor.text('shop/apiproxy/shop.xml')).toContain('>stock<');
});

test('a variable under a prefix, and a message with its parts', async () => {
  const call = policy('ServiceCallout', 'Price', '', '<Response>quote</Response>');
  const editor = await editorOn({
    ...changed(policyFile('Reply'), '{total}', '{quote.content}{quote.header.a}{quotes}'),
    [policyFile('Ask')]: call.replace('Price', 'Ask'),
  });
  await rename(editor, SCRIPT, '"order.|size', 'order.count');
  expect(editor.text(policyFile('Pick'))).toContain('name="size"><Pattern>{count}');
  expect(editor.text(PROXY)).toContain('order.count != null');
  await rename(editor, policyFile('Ask'), '>|quote', 'offer');
  expect(editor.text(policyFile('Reply'))).toContain('{offer.content}{offer.header.a}{quotes}');
});

test('a name that is invalid or taken is refused with the reason', async () => {
  const editor = await editorOn(SHOP);
  for (const [name, place, newName, reason] of [
    [PROXY, '>|Key<', '../Up', 'only ASCII letters'],
    [PROXY, '>|Key<', '', 'only ASCII letters'],
    [PROXY, '>|Key<', 'pick', 'taken by Pick.xml'],
    [PROXY, '>|Key<', 'Check Key', 'name with a space'],
    [PROXY, '|order.size', 'size', 'must start with'],
    [SCRIPT, '"|total', 'trail', 'in use'],
    [SCRIPT, '"|total', 'request.verb', "Apigee's own"],
    [SCRIPT, '"|total', 'and', 'condition language'],
    [PROXY, '|fault.name', 'a', "Apigee's own"],
  ])
    await expect(editor.ask('rename', name, place, { newName })).rejects.toThrow(reason);
  await editor.type(policyFile('Reply'), '<AssignMessage name="Reply">');
  await expect(editor.ask('prepareRename', PROXY, '>|Key<')).rejects.toThrow('Reply.xml cannot be read');
});

test('so is a policy whose variables a shared flow reads for another proxy too', async () => {
  const twin = Object.entries(SHOP).map(([name, text]) => [name.replace(/^shop/, 'twin'), text]);
  const editor = await editorOn({ ...SHOP, ...Object.fromEntries(twin) });
  await expect(editor.ask('rename', PROXY, '>|Key<', { newName: 'Check' })).rejects.toThrow('another of its callers');
  expect(JSON.stringify(await editor.ask('rename', PROXY, '>|Pick<', { newName: 'Take' }))).not.toContain('twin');
});

test('a client that cannot rename files is told which to rename', async () => {
  const editor = await editorOn(SHOP, { capabilities: {} });
  expect(Object.keys(await editor.ask('rename', PROXY, '>|Pick<', { newName: 'Take' }))).toEqual(['changes']);
  expect(editor.messages).toEqual([expect.stringContaining('Pick.xml to Take.xml')]);
});

test('a rename changes no finding but by the name', async () => {
  const flawed = SHOP[PROXY].replace('oauthV2.Key', 'oauthv2.Key').replace(
    '<Request>',
    '<Request><Step><Name>Price</Name><Condition>verifyapikey.Key.client_id = "a" and total = 1</Condition></Step><Step><Name>Audit</Name></Step>',
  );
  const editor = await editorOn({ ...SHOP, [PROXY]: flawed, [policyFile('Spare')]: policy('Quota', 'Spare') });
  const findings = async () =>
    (await lintPaths('.', { cwd: editor.root })).findings.map(
      ({ file, line, rule, message }) => `${file}:${line} ${rule} ${message}`,
    );
  const names = ['Key', 'Audit', 'Pick', 'Price', 'Reply', 'Spare', 'total'].map((first) => ({ first, now: first }));
  const before = (await findings()).sort();
  expect(before.length).toBeGreaterThan(2);
  const choices = fc.sample(fc.tuple(fc.constantFrom(...names), fc.stringMatching(/^Z[a-z]{5}[_-][A-Z0-9]{5}$/)), {
    seed: 20,
    numRuns: 25,
  });
  for (const [name, newName] of choices) {
    await rename(editor, name.first === 'total' ? SCRIPT : policyFile(name.now), `"|${name.now}"`, newName);
    name.now = newName;
    const restored = (await findings()).map((text) =>
      names.reduce((rest, { first, now }) => rest.replaceAll(now, first), text),
    );
    expect(restored.sort()).toEqual(before);
  }
});

const nameIn = (text) => /name="([^"]*)"/.exec(text)[1];
/** A proxy or a shared flow that runs the policies in order. */
const proxyOf = (policies, root = 'apiproxy', ...parts) =>
  bundle({ root, policies, proxy: proxy(preFlow(...policies.map(nameIn).map((name) => step(name))), ...parts) });
const flowOf = (name, policies, folder) =>
  sharedFlow(
    name,
    policies,
    policies.map(nameIn).map((each) => step(each)),
    folder,
  );
const at = (name, root = 'apiproxy') => `${root}/policies/${name}.xml`;
const setter = (variable) =>
  policy('AssignMessage', 'Put', '', `<AssignVariable><Name>${variable}</Name><Value>1</Value></AssignVariable>`);
const reader = (template) =>
  policy('AssignMessage', 'Show', '', `<Set><Headers><Header name="x-out">${template}</Header></Headers></Set>`);
const script = (code) => policy('Javascript', 'Code', '', `<Source>${code}</Source>`);

function markedIn({ documentChanges }) {
  return documentChanges
    .flatMap(({ textDocument, edits = [] }) => edits.map((edit) => ({ ...edit, uri: textDocument.uri })))
    .filter(({ annotationId }) => annotationId);
}

describe('a variable is followed', () => {
  test("into OAuthV2's Scope", async () => {
    const mint = policy('OAuthV2', 'Mint', '', '<Operation>GenerateAccessToken</Operation><Scope>allowed</Scope>');
    const editor = await editorOn(proxyOf([setter('allowed'), mint]));
    await rename(editor, at('Put'), '|allowed', 'rights');
    expect(editor.text(at('Mint'))).toContain('<Scope>rights</Scope>');
  });

  test('into every member of a message, in a shared flow and under a computed name too', async () => {
    const reads = ['"out.url"', '"out.formstring"', '"out.unlisted"', '"out.header." + h'];
    const code = reads.map((name) => `context.getVariable(${name});`).join('');
    const editor = await editorOn({
      ...proxyOf([
        policy('ServiceCallout', 'Ask', '', '<Request variable="out"/>'),
        script(code),
        setter('out.tries'),
        callout('Log', 'log'),
      ]),
      ...flowOf('log', [reader('{out.verb}')]),
    });
    await rename(editor, at('Ask'), '"|out', 'probe');
    expect(editor.text(at('Code'))).toContain(code.replaceAll('out.', 'probe.'));
    expect(editor.text(at('Show', 'log/sharedflowbundle'))).toContain('{probe.verb}');
    expect(editor.text(at('Put'))).toContain('out.tries');
  });

  test('from a flow hook into the proxies, and back', async () => {
    const top = 'src/main/apigee';
    const [hook, shop] = [`${top}/sharedflows/gate/sharedflowbundle`, `${top}/apiproxies/shop/apiproxy`];
    const editor = await editorOn({
      ...flowOf('gate', [setter('region')], path.dirname(hook)),
      ...proxyOf([reader('{region}')], shop),
      [`${top}/environments/test/flowhooks.json`]: '{ "PreProxyFlowHook": { "sharedFlow": "gate" } }',
    });
    await rename(editor, at('Put', hook), '|region', 'zone');
    expect(editor.text(at('Show', shop))).toContain('{zone}');
    await rename(editor, at('Show', shop), '|zone', 'area');
    expect(editor.text(at('Put', hook))).toContain('>area<');
    expect(editor.messages).toEqual([]);
  });
});

test.each([
  ['GenerateSAMLAssertion', '<OutputVariable><Message name="|old"/></OutputVariable>'],
  ['OAuthV1', '<Tokens><Token>|old</Token></Tokens>'],
  ['ConcurrentRatelimit', '<TargetIdentifier name="|default"/>'],
])('the name in a %s is a use', async (type, body) => {
  const editor = await editorOn({
    ...SHOP,
    [policyFile('Put')]: setter('old'),
    [policyFile('Use')]: policy(type, 'Use', '', body.replace('|', '')),
  });
  await rename(editor, policyFile('Use'), body, 'fresh');
  expect(editor.text(policyFile('Use'))).toContain(body.replace(/\|\w+/, 'fresh'));
});

test("a shared flow's variable cannot take a name that one of its callers uses", async () => {
  const editor = await editorOn({
    ...flowOf('gate', [setter('plan'), reader('{plan}')]),
    ...proxyOf([setter('offer'), callout('Gate', 'gate')]),
  });
  await expect(editor.ask('rename', at('Put', 'gate/sharedflowbundle'), '|plan', { newName: 'offer' })).rejects.toThrow(
    'in use',
  );
});

test('config.json follows a file, and an XPath that names the policy', async () => {
  const entry = (name, ...xpaths) => ({ name, tokens: xpaths.map((xpath) => ({ xpath, value: 'live' })) });
  const config = (policyName, targetName) =>
    JSON.stringify({
      configurations: ['test', 'live'].map((name) => ({
        name,
        policies: [entry(`${policyName}.xml`, `/*[@name='${policyName}']/VariablePrefix`)],
        proxies: [entry('default.xml', `//Step[Name='${policyName}']/Name`, "/*[@name='default']//BasePath")],
        targets: [entry(`${targetName}.xml`, `/*[@name='${targetName}']//URL`)],
      })),
    });
  const editor = await editorOn({ ...SHOP, 'shop/config.json': config('Pick', 'default') });
  await rename(editor, PROXY, '>|default</Target', 'stock');
  await rename(editor, PROXY, '>|Pick<', 'Take');
  expect(editor.text('shop/config.json')).toBe(config('Take', 'stock'));
});

test('the baseline follows a file, and a finding on the name', async () => {
  const editor = await editorOn({
    ...SHOP,
    [policyFile('Tag')]: RESERVED,
    'policy-lint.config.json': '{ "baseline": "known.json" }',
  });
  run(editor.root, ['--write-baseline']);
  const known = editor.text('known.json');
  expect(known).toMatch(/"anchor": "[^"]*Tag/);
  await rename(editor, policyFile('Tag'), '"|Tag', 'Stamp');
  expect(editor.text('known.json')).toBe(known.replaceAll('Tag', 'Stamp'));
  expect(run(editor.root, ['--max-warnings', '0']).status).toBe(0);
});

test.each([
  ['of another type', 'VerifyAPIKey', '{jwt.pass.valid}', 'var a = "jwt.pass.valid";'],
  ['in prose and code', 'DecodeJWT', 'see jwt.pass.claim', 'var jwt = {}; jwt.pass.trim();'],
  ['that the bundle sets itself', 'DecodeJWT', '{jwt.pass.raw}', 'context.setVariable("jwt.pass.raw", 1);'],
])('text that only looks like a variable of the policy stays: %s', async (_name, type, template, code) => {
  const files = proxyOf([policy(type, 'pass'), reader(template).replace('x-out', 'jwt.pass.a'), script(code)]);
  const editor = await editorOn(files);
  await rename(editor, at('pass'), '"|pass', 'ticket');
  expect(editor.text(at('ticket'))).toContain('name="ticket"');
  for (const name of [at('Show'), at('Code')]) expect(editor.text(name)).toBe(files[name]);
});

describe('what is left of the name is shown', () => {
  const files = {
    ...proxyOf(
      [policy('Quota', 'Quota'), script('var q = "Quota"; context.getVariable("ratelimit." + q + ".used.count");')],
      'apiproxy',
      rules(rule('over', 'error.message ~ "*(Quota)*"')),
    ),
    'deploy.sh': 'echo Quota-2\nsed -i s/1/9/ apiproxy/policies/Quota.xml',
  };
  const renameQuota = (editor) => editor.ask('rename', at('Quota'), '"|Quota', { newName: 'Cap' });

  test('by marks that need confirmation and change nothing', async () => {
    const editor = await editorOn(files);
    const edit = await renameQuota(editor);
    const marks = markedIn(edit);
    expect(placesOf(editor, marks)).toEqual(['Code.xml: Quota', 'default.xml: Quota', 'deploy.sh: Quota']);
    for (const { newText, annotationId } of marks)
      expect([newText, edit.changeAnnotations[annotationId].needsConfirmation]).toEqual(['Quota', true]);
    expect(editor.messages).toEqual([]);
  });

  test('as changes to tick, where the client confirms each by itself', async () => {
    const editor = await editorOn(files, withExtras({ confirmsEachEdit: true }));
    expect(markedIn(await renameQuota(editor)).map(({ newText }) => newText)).toEqual(['Cap', 'Cap', 'Cap']);
  });

  test('in a message, each time, where the client has no annotations', async () => {
    const editor = await editorOn(files, {
      capabilities: { workspace: { workspaceEdit: { resourceOperations: ['rename'] } } },
    });
    expect(JSON.stringify([await renameQuota(editor), await renameQuota(editor)])).not.toContain('nnotation');
    const places = 'apiproxy/policies/Code.xml:1, apiproxy/proxies/default.xml:3 and deploy.sh:2';
    expect(editor.messages).toEqual([expect.stringContaining(places), expect.stringContaining(places)]);
  });

  test('and so is a computed name that may come to it', async () => {
    const editor = await editorOn(proxyOf([setter('plan.gold'), script('context.getVariable("plan." + tier);')]));
    const edit = await editor.ask('rename', at('Put'), '|plan', { newName: 'offer.gold' });
    expect(placesOf(editor, markedIn(edit))).toEqual(['Code.xml: plan.']);
  });

  test('and what could not be searched', async () => {
    const editor = await editorOn({
      ...proxyOf([setter('plan'), reader('{plan}'), callout('Log', 'elsewhere')]),
      'apiproxy/resources/java/a.jar': 'plan',
    });
    await rename(editor, at('Put'), '|plan', 'offer');
    expect(editor.messages).toEqual([expect.stringContaining('the shared flow "elsewhere" or the Java code')]);
  });
});

describe('a reader that is out of view', () => {
  const withParameter = callout('Put', 'elsewhere').replace(
    '><',
    '><Parameters><Parameter name="plan">1</Parameter></Parameters><',
  );
  const gate = flowOf('gate', [setter('plan')]);
  const caller = proxyOf([callout('Gate', 'gate'), reader('{plan}')], 'shop/apiproxy');
  const cut = (name) => ({ ...gate, ...caller, [policyFile(name)]: caller[policyFile(name)].slice(0, -3) });

  test.each([
    ['a Parameter for the shared flow "elsewhere"', proxyOf([withParameter, reader('{plan}')])],
    ['in the shared flow "elsewhere"', proxyOf([setter('plan'), callout('Log', 'elsewhere')])],
    ['in the proxies that call "gate"', gate],
    [
      'to a service',
      proxyOf([
        setter('plan'),
        policy('ExternalCallout', 'Out', '', '<Configurations><FlowVariable>plan</FlowVariable></Configurations>'),
      ]),
    ],
    ['shop/apiproxy/policies/Show.xml cannot be read', cut('Show')],
    ['shop/apiproxy/policies/Gate.xml cannot be read', cut('Gate')],
    [
      '"external"',
      { ...proxyOf([setter('plan')]), 'policy-lint.config.json': '{ "external": { "variables": ["pl*"] } }' },
    ],
  ])('refuses the rename: %s', async (reason, files) => {
    const editor = await editorOn(files);
    const name = Object.keys(files).find((each) => each.endsWith('/Put.xml'));
    await expect(editor.ask('rename', name, '|plan', { newName: 'offer' })).rejects.toThrow(reason);
  });

  test.each(['', '<?xml version="1.0"?>\n<!-- later -->\n'])('is not to be feared in the file %j', async (text) => {
    const editor = await editorOn({ ...SHOP, 'shop/apiproxy/targets/spare.xml': text });
    await rename(editor, PROXY, '>|Pick<', 'Take');
    expect(editor.text(PROXY)).toContain('>Take<');
  });
});

describe('renaming a file', () => {
  const willRename = (editor, from, to) =>
    editor.connection.sendRequest('workspace/willRenameFiles', {
      files: [{ oldUri: editor.uri(from), newUri: editor.uri(to) }],
    });

  test('renames its policy, and leaves the move to the client', async () => {
    const editor = await editorOn(SHOP);
    await editor.apply(await willRename(editor, policyFile('Key'), policyFile('Badge')));
    for (const [name, text] of Object.entries(SHOP)) expect(editor.text(name)).toBe(text.replace(/\bKey\b/g, 'Badge'));
    // A client also asks when it carries out the move that ends a rename.
    expect(await willRename(editor, policyFile('Key'), policyFile('Badge'))).toBeNull();
  });

  test('says why a policy keeps its name', async () => {
    const editor = await editorOn(SHOP);
    expect(await willRename(editor, policyFile('Key'), policyFile('Key (old)'))).toBeNull();
    expect(editor.messages).toEqual([expect.stringContaining('keeps the name "Key". A name holds only')]);
  });

  test.each([
    ['to another folder', policyFile('Key'), 'attic/Badge.xml'],
    ['to another extension', policyFile('Key'), 'shop/apiproxy/policies/Key.off'],
    ['of a policy with a name of its own', policyFile('other'), policyFile('Badge')],
  ])('changes nothing when it is %s', async (_name, from, to) => {
    const editor = await editorOn({ ...SHOP, [policyFile('other')]: policy('Quota', 'Cap') });
    expect(await willRename(editor, from, to)).toBeNull();
  });
});

describe('a rename does not pass in silence over', () => {
  const external = (lists) => ({ 'policy-lint.config.json': JSON.stringify({ external: lists }) });
  const withAudit = {
    ...bundle({ policies: [setter('plan')], proxy: proxy(preFlow(step('Put'), step('Audit'))) }),
    ...external({ policies: ['Audit', 'Spare'] }),
  };
  const renamePlan = (editor) => editor.ask('rename', at('Put'), '|plan', { newName: 'offer' });

  test.each([
    ['the policy "Audit"', withAudit],
    [
      'the resource "jsc://common.js"',
      {
        ...proxyOf([setter('plan'), policy('Javascript', 'Code', '', '<ResourceURL>jsc://common.js</ResourceURL>')]),
        ...external({ resources: ['jsc://common.js'] }),
      },
    ],
    ['Code.xml, where a script computes', proxyOf([setter('plan'), script('context.getVariable(start + "an");')])],
  ])('a reader in %s', async (words, files) => {
    const editor = await editorOn(files);
    await renamePlan(editor);
    expect(editor.messages).toEqual([expect.stringContaining(`may also be used in ${words}`)]);
  });

  test.each([
    ['Audit', 'a Step in default.xml', withAudit],
    ['Spare', 'a policy that the configuration lists', withAudit],
    [
      'Show',
      'log/sharedflowbundle/policies/Show.xml',
      { ...proxyOf([setter('plan'), callout('Log', 'log')]), ...flowOf('log', [reader('a')]) },
    ],
  ])('the name %s, which is taken by %s', async (newName, holder, files) => {
    const editor = await editorOn(files);
    await expect(editor.ask('rename', at('Put'), '"|Put', { newName })).rejects.toThrow(`taken by ${holder}`);
  });

  test.each(['getVariable(N)', 'setVariable(N, 1)'])('a new name that a script holds for %s', async (call) => {
    const editor = await editorOn(proxyOf([setter('plan'), script(`var N = "offer"; context.${call};`)]));
    await expect(renamePlan(editor)).rejects.toThrow('Code.xml holds it');
  });

  test("a test of the target's name whose result changes", async () => {
    const changing = [':= "DEFAULT"', '=| "def"', '~ "def*"', '= "stock"'].map((each) => `route.target ${each}`);
    const others = ['!= null', '= "default"', '~ "other*"'].map((each) => `route.target ${each}`);
    const editor = await editorOn(changed(PROXY, 'order.size != null', [...changing, ...others].join(' or ')));
    const edit = await editor.ask('rename', PROXY, '>|default</Target', { newName: 'stock' });
    const marks = markedIn(edit).filter(({ annotationId }) => annotationId === 'indirect');
    expect(marks.map(({ newText }) => newText)).toEqual(changing);
  });

  test('a place that no tick would change', async () => {
    const files = proxyOf([setter('plan.gold'), script('context.getVariable("plan." + tier);')]);
    const editor = await editorOn(files, withExtras({ confirmsEachEdit: true }));
    const edit = await renamePlan(editor);
    expect(edit.changeAnnotations[markedIn(edit)[0].annotationId].description).toContain('by hand');
    expect(editor.messages).toEqual([expect.stringMatching(/Code.xml:1 may depend on .* by hand\.$/)]);
  });

  test("a call on an object that may not be Apigee's", async () => {
    const code = 'context.getVariable("plan"); cache.getVariable("plan");';
    const editor = await editorOn(proxyOf([setter('plan'), script(code)]));
    const edit = await renamePlan(editor);
    expect(placesOf(editor, markedIn(edit))).toEqual(['Code.xml: plan']);
    await editor.apply(edit);
    expect(editor.text(at('Code'))).toContain(code.replace('plan', 'offer'));
  });
});
