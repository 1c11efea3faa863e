import { lint } from '../support/lint.mjs';
import { project, runJson } from '../support/project.mjs';
import { SCRIPT, withScript } from '../support/resources.mjs';

const body = (note) => `
<SetOAuthV2Info name="Tag">
\t<AccessToken ref="token"/>
\t<Attributes><!-- ${note} --><Attribute name="scope">x</Attribute></Attributes>
</SetOAuthV2Info>
`;
const file = (encoding, note = 'é') => `<?xml version="1.0" encoding="${encoding}"?>${body(note)}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(file('UTF-8'))],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${file('UTF-8')}`)],
  ['UTF-16LE', utf16(`\ufeff${file('UTF-16')}`)],
  ['UTF-16BE', utf16(`\ufeff${file('UTF-16')}`).swap16()],
  ['UTF-16 without a BOM', utf16(file('UTF-16LE'))],
  ['MS936', Buffer.from(file('MS936', '\xba\xba'), 'latin1')],
  ['IBM00858', Buffer.from(file('IBM00858', '\x82'), 'latin1')],
  ['ISO-8859-1', Buffer.from(file('ISO-8859-1'), 'latin1')],
  ["Java's spelling of it", Buffer.from(file('ISO8859_1'), 'latin1')],
  ['Windows-1252', Buffer.from(file('windows-1252', '\x80'), 'latin1')],
  ['Shift_JIS', Buffer.from(file('Shift_JIS', '\x82\xa0'), 'latin1')],
  ['CRLF', Buffer.from(file('UTF-8').replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(file('UTF-8').replaceAll('\n', '\r'))],
  ['a replacement character that is really there', Buffer.from(file('UTF-8', '\ufffd'))],
])('%s gives the same finding at the same place', async (_name, bytes) => {
  expect(await lint(bytes)).toMatchObject([{ rule: 'reserved-attribute', line: 4, column: 41, endColumn: 46 }]);
});

test('columns count UTF-16 code units, as editors and SARIF do', async () => {
  expect(await lint(file('UTF-8', '😀'))).toMatchObject([{ line: 4, column: 42, text: 'scope' }]);
});

test.each([
  ['undeclared Windows-1252', Buffer.from(file('UTF-8'), 'latin1'), 4, 19, /0xE9.*Windows-1252.*"é"/],
  ['a byte that starts like U+FFFD', Buffer.from(file('UTF-8', '\xef'), 'latin1'), 4, 19, /0xEF/],
  ['UTF-8 that declares UTF-16', Buffer.from(file('UTF-16')), 1, 31, /not in that encoding/],
  ['UTF-16 that declares UTF-8', utf16(`\ufeff${file('UTF-8')}`), 1, 31, /they are UTF-16LE/],
  ['UTF-16 in the other byte order', utf16(`\ufeff${file('UTF-16BE')}`), 1, 31, /they are UTF-16LE/],
  ['a UTF-8 mark before a declared UTF-16', Buffer.from(`\ufeff${file('UTF-16')}`), 1, 31, /not in that encoding/],
  ['a name that browsers know and Java does not', Buffer.from(file('x-cp1252')), 1, 31, /not a known encoding/],
  ['an unknown encoding', Buffer.from(file('klingon')), 1, 31, /not a known encoding/],
  ['an accent in US-ASCII', Buffer.from(file('US-ASCII')), 4, 19, /cannot hold/],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x3c, 0, 0, 0]), 1, 1, /UTF-32/],
])('%s is named as the cause', async (_name, bytes, line, column, message) => {
  expect(await lint(bytes)).toMatchObject([
    { rule: 'xml-syntax', line, column, message: expect.stringMatching(message) },
  ]);
});

test('Windows-1252 punctuation is decoded as such', async () => {
  const [finding] = await lint(
    Buffer.from('<?xml version="1.0" encoding="windows-1252"?><AssignMessage name="a\x96b"/>', 'latin1'),
  );
  expect(finding.message).toContain('U+2013');
});

const CODE = '// café\nvar a = 1;\ncontext.getVariable("request.method");\n';

test.each([
  ['CRLF', CODE.replaceAll('\n', '\r\n')],
  ['CR', CODE.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${CODE}`],
  ['UTF-16', Buffer.from(`\ufeff${CODE}`, 'utf16le')],
  ['Latin-1', Buffer.from(CODE, 'latin1')],
])('a script saved with %s gives the same finding', (_name, content) => {
  expect(runJson(project(withScript(content))).findings).toMatchObject([
    { file: SCRIPT, line: 3, column: 22, rule: 'unknown-variable' },
  ]);
});
