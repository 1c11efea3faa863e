import { briefs, levels } from '../support/lint.mjs';
import { bundle, GOOD_ATTRIBUTES, policy, preFlow, proxy, setInfo, step, withAttributes } from '../support/xml.mjs';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const PLACEHOLDERS = [
  '{{ x }}',
  '${x}',
  '@x@',
  '#x#',
  '<%= x %>',
  '<%- a["b"] %>',
  '{{= x }}',
  '@@token',
  '$NAME',
  '$(name)',
  '{% if a %}b{% endif %}',
  "[% include 'x' %]",
  '{{ x | default("a") }}',
];

test.each(PLACEHOLDERS)('the placeholder %s causes no finding anywhere', async (mark) => {
  const body = `${mark}<AccessToken>${mark}</AccessToken><Attributes>${mark}<Attribute name="a" display="${mark}">${mark}</Attribute></Attributes>`;
  const conditions = [
    mark,
    `a = ${mark}`,
    `fault.name = "${mark}"`,
    `${mark} a = 1`,
    `a ~~ "(${mark}"`,
    `fault.name = ${mark}`,
  ];
  const files = {
    'apiproxy/policies/a.xml': setInfo(body, `name="Tag-${mark}" enabled="${mark}"`),
    'apiproxy/proxies/default.xml': proxy(
      mark,
      preFlow(step(mark), step('Tag-prod'), ...conditions.map((text) => step('Tag-dev', text))),
    ),
  };
  expect(await briefs(files)).toEqual([]);
});

test.each([
  [
    'a comparison in a statement',
    setInfo(`{% if a < 2 && b %}<AccessToken ref="a"/>{% else %}<AccessToken ref="b"/>{% endif %}${GOOD_ATTRIBUTES}`),
  ],
  ['a statement inside a tag', '<Quota name="a" {% if b %}enabled="false"{% endif %}/>'],
  ['an unquoted placeholder', '<Quota name="a" enabled={{ on }}/>'],
  ['a statement before the declaration', `{% set a = 1 %}\n${DECLARATION}\n${setInfo()}`],
  ['alternative start tags', '{% if a %}<Quota name="a">{% else %}<Quota name="b">{% endif %}</Quota>'],
  ['alternative roots', `{% if a %}${policy('Quota', 'a')}{% else %}${policy('Quota', 'a')}{% endif %}`],
  ['EJS branches', '<% if (a < 1) { %><Quota name="a"><% } else { %><Quota name="b"><% } %></Quota>'],
  ['an included element', setInfo(`[% include 'token.xml' %]${GOOD_ATTRIBUTES}`)],
  ['a fragment with several roots', `${step('a')}\n[% include 'b.xml' %]\n${step('c')}`],
])('a template with %s is no error', async (_name, xml) => {
  expect(await briefs(xml)).toEqual([]);
});

test('a template is still checked', async () => {
  expect(await briefs(withAttributes('{% if a < 2 %}<Attribute name="scope">x</Attribute>{% endif %}'))).toEqual([
    'reserved-attribute: scope',
  ]);
});

test('an OData parameter is no placeholder', async () => {
  const files = bundle({
    policies: [policy('AssignMessage', 'Own')],
    proxy: proxy(preFlow(step('Own', 'request.queryparam.$filter = "a'))),
  });
  expect(await levels(files)).toEqual(['error condition-syntax']);
});
