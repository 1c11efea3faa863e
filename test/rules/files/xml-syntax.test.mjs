import { briefs, lint } from '../../support/lint.mjs';
import {
  bundle,
  preFlow,
  proxy,
  RESERVED,
  rule,
  setInfo,
  step,
  withAttributes,
  withToken,
} from '../../support/xml.mjs';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

test.each([
  ['an unquoted ref', withToken('<AccessToken ref={some-variable}/>'), '{some-variable}', 'Write ref="some-variable"'],
  ['a trailing </xml>', `${setInfo()}\n</xml>`, '</xml>', 'closes nothing'],
  ['no opening quote', '<FaultRule name=Some Faults"></FaultRule>', 'Some Faults"', 'Write name="Some Faults"'],
  ['no closing quote', '<Quota name="Gold>\n<Allow/></Quota>', '"Gold', 'closing quote'],
  ['no closing quote before an attribute', '<Quota name="Gold enabled="true"/>', '"Gold', 'closing quote'],
  ['curly quotes', '<Quota name=“Gold”/>', '“Gold”', 'curly quotes'],
  ['a curly closing quote', '<Quota name="Gold”>\n</Quota>', '"Gold”', 'curly quotes'],
  ['curly quotes in the declaration', `<?xml version=“1.0”?>${setInfo()}`, '“', 'curly quotes'],
  ['a misspelt declaration', `<?xml versin="1.0"?>${setInfo()}`, '<?xml', 'malformed'],
  ['a comment before the declaration', `<!-- licence -->\n${DECLARATION}${setInfo()}`, '<?xml', 'must come first'],
  ['a blank line before the declaration', `\n${DECLARATION}${setInfo()}`, '<?xml', 'must come first'],
  ['a bare &&', rule('r', 'a = 1 && b = 2'), '&&', 'Write "and"'],
  ['a bare && with an entity later', rule('r', 'a && b &lt; 2'), '&&', 'Write "and"'],
  ['a bare &', withAttributes('<Attribute name="a">R&D</Attribute>'), '&', '&amp;'],
  ['a bare & in an attribute', '<Quota name="R&D"/>', '&', '&amp;'],
  ['a bare <', rule('r', 'a < 2'), '<', 'LesserThan'],
  ['a bare < before a name', rule('r', 'a <b and c'), '<', '&lt;'],
  ['a bare <=', rule('r', 'a <= 2'), '<', '&lt;'],
  ['a < in an attribute', '<Quota name="a<b"/>', '<', '&lt;'],
  ['an HTML entity', rule('r', 'a&nbsp;= 2'), '&nbsp;', 'does not define'],
  ['a reference to no character', rule('r', '&#0;'), '&#0;', 'no character'],
  ['a control character', rule('r', 'a\x1b'), '\x1b', 'U+001B'],
  ['a non-breaking space in a tag', '<Quota\xa0name="a"/>', '\xa0', 'U+00A0'],
  ['merge markers', setInfo('\n<<<<<<< HEAD\n<A/>\n=======\n<B/>\n>>>>>>> main\n'), '<<<<<<<', 'merge conflict'],
  ['merge markers around the root', `<<<<<<< HEAD\n${setInfo()}\n=======\n`, '<<<<<<<', 'merge conflict'],
  ['an empty file', '', '', 'is empty'],
  ['only a declaration', DECLARATION, '', 'no XML element'],
  [
    'a DOCTYPE',
    `<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]>${withToken('<AccessToken ref="&x;"/>')}`,
    '<!DOCTYPE',
    'DOCTYPE',
  ],
  ['a mismatched end tag', '<Quota name="a"><Allow></allow></Quota>', '</allow>', 'Write </Allow>'],
  ['a missing end tag', '<Quota name="a">\n<Allow></Quota>', '</Quota>', '<Allow> on line 2 is still open'],
  ['a misspelt start tag', '<AssignMessage name="a"><Remvove></Remove></AssignMessage>', 'Remvove', 'Write <Remove>'],
  ['two unknown spellings', '<Quota name="a"><Abcd></Abdc></Quota>', '</Abdc>', 'whichever'],
  ['a doubled end tag', proxy('<Flows><Flow></Flow></Flow></Flows>'), '</Flow>', 'Delete it.'],
  ['a stray end tag', proxy('<Flows></Step></Flows>'), '</Step>', 'Delete it'],
  ["a stray end tag with an ancestor's name", proxy('<Flows><Flow></Flows></Flow></Flows>'), '</Flows>', 'Delete it'],
  ['an end tag without its slash', '<Step><Name>a<Name></Step>', '<Name>', 'Write </Name>'],
  [
    'escaped quotes',
    '<AssignMessage name="a"><AssignTo type=\\"request\\"/></AssignMessage>',
    '\\"request\\"',
    'Write type="request".',
  ],
  [
    'an unbound prefix',
    '<AssignMessage name="a"><Set><Payload><s:Body/></Payload></Set></AssignMessage>',
    's:Body',
    'xmlns:s',
  ],
  ['a prefix bound only on a sibling', '<Quota name="a"><b xmlns:x="u"/><c x:d="1"/></Quota>', 'x:d', 'xmlns:x'],
  ['a file cut short', '<Quota name="a"><Allow>', 'Allow', 'ends before'],
  ['an unfinished start tag', '<Quota name="a"\n<Allow/></Quota>', 'Quota', 'never finished'],
  ['a repeated attribute', '<Quota name="a" name="b"/>', 'name', 'twice'],
  ['attributes with no space', '<Quota name="a"enabled="true"/>', 'enabled', 'space'],
  ['an attribute with no value', '<Quota name="a" enabled/>', 'enabled', 'no value'],
  ['-- in a comment', '<Quota name="a"><!-- a -- b --></Quota>', '--', 'cannot hold'],
  ['an unclosed comment', '<Quota name="a"><!-- a </Quota>', '<!--', 'never closed'],
  ['unclosed CDATA', rule('r', '<![CDATA[a'), '<![CDATA[', 'never closed'],
  ['a second root', '<Quota name="a"/><Quota name="b"/>', 'Quota', 'second root'],
  ['text after the root', '<Quota name="a"/>\noops', 'oops', 'after the root'],
  ['text before the root', '```xml\n<Quota name="a"/>', '```xml', 'before the root'],
  ['a real mistake in a template', proxy('{% if a %}', rule('r', 'a && b'), '{% endif %}'), '&&', 'Write "and"'],
])('%s is one finding that names the cause', async (_name, xml, text, words) => {
  expect(await lint(xml)).toMatchObject([
    { rule: 'xml-syntax', severity: 'error', text, message: expect.stringContaining(words) },
  ]);
});

test('an ill-formed policy leaves the other files linted, and its Step unblamed', async () => {
  const files = {
    ...bundle({ policies: [RESERVED], proxy: proxy(preFlow(step('Gold quota'), step('Empty'))) }),
    'apiproxy/policies/other-name.xml': '<Quota name="Gold quota"><Allow></Quota>',
    'apiproxy/policies/Empty.xml': '',
  };
  expect(await briefs(files, { off: ['unused-policy'] })).toEqual([
    'xml-syntax: ',
    'reserved-attribute: scope',
    'xml-syntax: </Quota>',
  ]);
});
