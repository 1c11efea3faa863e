import { brief, coveredText, lint } from '../../support/lint.mjs';
import { hasNativeEngine, project, read, ROOT, runJson } from '../../support/project.mjs';
import { GOOD_ATTRIBUTES, GOOD_TOKEN, setInfo, withAttributes, withToken } from '../../support/xml.mjs';

const BOTH = GOOD_TOKEN + GOOD_ATTRIBUTES;
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="x.xsd"';
const EXPORT_CHILDREN =
  '<FaultRules/><Properties><Property name="a">b</Property></Properties><DisplayName>é</DisplayName><Description/><IgnoreUnresolvedVariables>true</IgnoreUnresolvedVariables>';

const CASES = {
  'children in any order': [
    setInfo(GOOD_ATTRIBUTES + EXPORT_CHILDREN + GOOD_TOKEN, `name="A b-c_d.1" async="false" ${XSI}`),
    [],
  ],
  'optional attributes': [
    setInfo(
      '<AccessToken ref="t" type="x"/><Attributes><Attribute name="a" ref="" display="false">\n1\n</Attribute></Attributes>',
    ),
    [],
  ],
  'a misspelt element': [withToken('<AccesToken ref="t"/>'), ['policy-schema: AccesToken -> AccessToken']],
  'a misspelt list': [
    setInfo(`${GOOD_TOKEN}<Attribute><Attribute name="a">1</Attribute></Attribute>`),
    ['policy-schema: Attribute -> Attributes'],
  ],
  'a misspelt item': [withAttributes('<Atribute name="a">1</Atribute>'), ['policy-schema: Atribute -> Attribute']],
  'an item outside the list': [setInfo(`${GOOD_TOKEN}<Attribute name="a">1</Attribute>`), ['policy-schema: Attribute']],
  'the token inside the list': [setInfo(`<Attributes>${GOOD_TOKEN}</Attributes>`), ['policy-schema: AccessToken']],
  'a missing token': [setInfo(GOOD_ATTRIBUTES), ['policy-schema: SetOAuthV2Info']],
  'both children missing': [setInfo(''), ['policy-schema: SetOAuthV2Info', 'policy-schema: SetOAuthV2Info']],
  'repeated children': [
    setInfo(BOTH + GOOD_TOKEN + GOOD_TOKEN),
    ['policy-schema: AccessToken', 'policy-schema: AccessToken'],
  ],
  'a misspelt ref': [withToken('<AccessToken reff="t"/>'), ['policy-schema: reff -> ref']],
  'a misspelt attribute name': [withAttributes('<Attribute nme="a">1</Attribute>'), ['policy-schema: nme -> name']],
  'no attribute name': [withAttributes('<Attribute/>'), ['policy-schema: Attribute']],
  'an empty attribute name': [
    withAttributes('<Attribute name="">1</Attribute><Attribute name=" ">1</Attribute>'),
    ['policy-schema: name=""', 'policy-schema:  '],
  ],
  'bad booleans': [
    setInfo(BOTH, 'name="a" enabled="True" async="yes"'),
    ['policy-schema: True -> true', 'policy-schema: yes'],
  ],
  'a bad boolean element': [
    setInfo(`${BOTH}<IgnoreUnresolvedVariables> no </IgnoreUnresolvedVariables>`),
    ['policy-schema: no'],
  ],
  'stray text': [setInfo(`${GOOD_TOKEN} oops ${GOOD_ATTRIBUTES}`), ['policy-schema: oops']],
  'an element in text': [withAttributes('<Attribute name="a"><Value>1</Value></Attribute>'), ['policy-schema: Value']],
  'an element in a plain string': [setInfo(`<DisplayName><b>x</b></DisplayName>${BOTH}`), ['policy-schema: b']],
  'a prefixed element': [setInfo(`${BOTH}<x:y xmlns:x="urn:x" x:z="1"/>`), ['policy-schema: x:y']],
  'violations after an unexpected child': [
    setInfo(
      '<Foo/><AccessToken ref="t" x="1"/><Bar/><Attributes><Baz/><Attribute>1</Attribute><Qux/></Attributes>',
      'name="a" colour="red"',
    ),
    ['colour', 'Foo', 'x', 'Bar', 'Baz', 'Attribute', 'Qux'].map((text) => `policy-schema: ${text}`),
  ],
  'a bad name, once': [setInfo(BOTH, 'name="a/b"'), ['policy-name: a/b']],
  'no name, once': [setInfo(BOTH, ''), ['policy-name: SetOAuthV2Info']],
  'a misspelt name attribute, once': [setInfo(BOTH, 'Name="a"'), ['policy-schema: Name -> name']],
  'a misspelt root': ['<SetOauthV2Info name="a"/>', ['policy-schema: SetOauthV2Info -> SetOAuthV2Info']],
};

const files = Object.fromEntries(Object.entries(CASES).map(([name, [xml]]) => [`${name}.xml`, xml]));
const folder = project(files);
const hasNative = hasNativeEngine();

function findingsWith(engine) {
  const { status, findings } = runJson(folder, [], { env: { POLICY_LINT_XSD_ENGINE: engine } });
  expect(status).toBe(1);
  return findings;
}

describe.each(hasNative ? ['wasm', 'native'] : ['wasm'])('with the %s engine', (engine) => {
  let findings;

  beforeAll(() => (findings = findingsWith(engine)));

  test.each(Object.keys(CASES))('%s', (name) => {
    const [xml, expected] = CASES[name];
    const own = findings.filter(({ file }) => file === `${name}.xml`);
    expect(own.map((finding) => brief({ ...finding, text: coveredText(xml, finding) }))).toEqual(expected);
  });
});

(hasNative ? test : test.skip)('both engines use the same words', () => {
  expect(findingsWith('native')).toEqual(findingsWith('wasm'));
});

test('wasm takes over when the addon does not load', () => {
  expect(runJson(folder, [], { nodeArgs: ['--no-addons'] }).findings).toEqual(findingsWith('wasm'));
});

test('the XSD judges names by itself', async () => {
  const { XmlDocument, XsdValidator } = await import('libxml2-wasm');
  const xsd = read(ROOT, 'schemas/SetOAuthV2Info.xsd');
  const validator = XsdValidator.fromDoc(XmlDocument.fromString(xsd));
  const validate = (name) => () => validator.validate(XmlDocument.fromString(setInfo(BOTH, `name="${name}"`)));
  expect(validate('a'.repeat(255))).not.toThrow();
  expect(validate('a'.repeat(256))).toThrow(/maxLength/);
  expect(validate('')).toThrow(/minLength/);
  expect(validate('é')).toThrow(/pattern/);
});

test('a typo in the type is still held to be SetOAuthV2Info, unless it changes the version', async () => {
  const suggestionsFor = async (type) =>
    (await lint({ 'apiproxy/policies/a.xml': `<${type} name="a"/>` }))
      .filter(({ rule }) => rule === 'policy-schema')
      .map(({ suggestion }) => suggestion);
  expect(await suggestionsFor('SetOAuthV2Inf')).toEqual(['SetOAuthV2Info']);
  expect(await suggestionsFor('SetOAuthV1Info')).toEqual([]);
});

test('an element inside the token is reported', async () => {
  const xml =
    '<SetOAuthV2Info name="a"><AccessToken ref="t"><b/></AccessToken><Attributes><Attribute name="c">d</Attribute></Attributes></SetOAuthV2Info>';
  expect(await lint(xml)).toMatchObject([
    { rule: 'policy-schema', message: expect.stringContaining('holds only text') },
  ]);
});
