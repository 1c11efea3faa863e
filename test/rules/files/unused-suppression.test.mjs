import { inlineScript, running } from '../../support/flows.mjs';
import { briefs } from '../../support/lint.mjs';
import { withScript } from '../../support/resources.mjs';
import { rule, withAttributes } from '../../support/xml.mjs';

test('a comment in a script silences the next line', async () => {
  const read = 'context.getVariable("request.method");\n';
  expect(await briefs(withScript(`// policy-lint-disable-next-line unknown-variable\n${read}${read}`))).toHaveLength(1);
});

test.each([
  ['next-line unknown-variable because a hook sets it', []],
  ['next-line unknown-variable -- a flow-hook sets it', []],
  ['file unknown-variable: a flow-hook sets it', []],
  ['next-line unknown-variable, variable-order', ['unused-suppression: variable-order']],
  ['next-line unknown-variable unknwn-variable', ['unused-suppression: unknwn-variable -> unknown-variable']],
])('a comment in a script is reported where it silences nothing: %s', async (directive, expected) => {
  const code = `// policy-lint-disable-${directive}\ncontext.getVariable("request.method");`;
  expect(await briefs(withScript(code))).toEqual(expected);
});

test('so is one in inline code, and one that names no rule', async () => {
  const stale = inlineScript('JS', '// policy-lint-disable-next-line unknown-variable\nvar a;');
  expect(await briefs(running(stale))).toEqual(['unused-suppression: unknown-variable']);
  expect(await briefs(withScript('/* policy-lint-disable-file */'))).toEqual([
    'unused-suppression: /* policy-lint-disable-file',
  ]);
});

test('a comment in a script that cannot be read is left alone', async () => {
  expect(await briefs(withScript('// policy-lint-disable-file unknown-variable\nvar x = <a/>;'))).toEqual([]);
});

const SCOPE = '<Attribute name="scope">x</Attribute>';
const STATUS = '<Attribute name="status">x</Attribute>';
const TYPO = 'fault.name = "InvalidApiKy"';

test.each([
  [
    `<!-- policy-lint-disable-next-line reserved-attribute -->\r\n${SCOPE}\r\n${STATUS}`,
    ['reserved-attribute: status'],
  ],
  [`${SCOPE}\n${STATUS}<!--policy-lint-disable-file reserved-attribute-->`, []],
  [
    `<!-- policy-lint-disable-next-line reserved-attribute, empty-attribute: an old client reads it -->\n<Attribute\n name="scope"/>`,
    [],
  ],
  [
    `<!-- policy-lint-disable-next-line reserved-attribute policy-name -->\n${SCOPE}`,
    ['unused-suppression: policy-name'],
  ],
  [
    `<!-- policy-lint-disable-next-line reserved-attribute -->\n\n${SCOPE}`,
    ['unused-suppression: reserved-attribute', 'reserved-attribute: scope'],
  ],
  [
    `<!-- policy-lint-disable-file reserved-atribute -->${SCOPE}`,
    ['unused-suppression: reserved-atribute -> reserved-attribute', 'reserved-attribute: scope'],
  ],
  [
    `<!-- policy-lint-disable-file -->${SCOPE}`,
    ['unused-suppression: <!-- policy-lint-disable-file -->', 'reserved-attribute: scope'],
  ],
  [
    `<!-- policy-lint-disable a -->${SCOPE}`,
    ['unused-suppression: <!-- policy-lint-disable a -->', 'reserved-attribute: scope'],
  ],
  [`<!-- policy-lint-disable-file unhandled-fault -->${SCOPE}`, ['reserved-attribute: scope']],
  [
    '<Attribute name="scope"><![CDATA[<!-- policy-lint-disable-file reserved-attribute -->]]></Attribute>',
    ['reserved-attribute: scope'],
  ],
])('%j', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

test('the next line includes the rest of a Condition, but not the rest of a rule', async () => {
  const comment = '<!-- policy-lint-disable-next-line unknown-fault-name -->\n';
  expect(await briefs(rule('r', `\n a\n or ${TYPO}\n`, comment))).toEqual([]);
  expect(await briefs(comment + rule('r', TYPO, '\n'))).toHaveLength(2);
});
