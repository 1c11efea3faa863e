import { briefs, lint } from '../support/lint.mjs';
import { bundle, callout, policy, preFlow, proxy, setInfo, step, withAttributes, withToken } from '../support/xml.mjs';

const attribute = (name, value = 'x') => `<Attribute name="${name}">${value}</Attribute>`;
const many = (amount) => Array.from({ length: amount }, (_, index) => attribute(`a${index}`)).join('');

describe('names', () => {
  test.each(['a'.repeat(255), 'A b-c_d.1', '${env}-Quota', `${'a'.repeat(250)}\${environment}`])(
    '%s is valid',
    async (name) => {
      expect(await briefs(policy('Quota', name))).toEqual([]);
    },
  );

  test.each([
    ['a'.repeat(256), '256 characters'],
    [' ', 'empty'],
    ['a$b', '"$"'],
    ['${env', '"$" and "{"'],
    ['${env}/a', '"/"'],
    ['café', 'U+00E9'],
    ['a😀', 'U+1F600'],
  ])('%s is not', async (name, words) => {
    expect(await lint(policy('Quota', name))).toMatchObject([
      { rule: 'policy-name', text: name, message: expect.stringContaining(words) },
    ]);
  });

  test('a policy without a name is one finding, though a Step names its file', async () => {
    expect(
      await briefs({ 'apiproxy/policies/Q.xml': '<NewType/>', ...bundle({ proxy: proxy(preFlow(step('Q'))) }) }),
    ).toEqual(['policy-name: NewType']);
  });

  test('a duplicate is blamed on the copy, or on whichever file was named', async () => {
    const files = {
      'apiproxy/policies/Copy.xml': policy('Quota', 'Q'),
      'apiproxy/policies/Q.xml': policy('Quota', 'Q'),
    };
    expect(await lint(files)).toMatchObject([{ rule: 'duplicate-policy-name', file: 'apiproxy/policies/Copy.xml' }]);
    expect(await lint(files, { paths: ['apiproxy/policies/Q.xml'] })).toMatchObject([
      { file: 'apiproxy/policies/Q.xml' },
    ]);
  });
});

describe('Steps', () => {
  const stepNaming = (name, extra) => ({
    ...extra,
    'apiproxy/policies/file.xml': policy('Quota', 'Gold-Quota'),
    ...bundle({ proxy: proxy(preFlow(step(name))) }),
  });

  test.each([
    ['\n  Gold-Quota\n', []],
    ['Gold-Quoat', ['missing-policy: Gold-Quoat -> Gold-Quota']],
    ['file.xml', ['missing-policy: file.xml -> Gold-Quota']],
    ['', ['missing-policy: <Name>']],
    ['gold-quota', ['inexact-policy-reference: gold-quota -> Gold-Quota']],
    ['file', ['inexact-policy-reference: file']],
  ])('naming %j', async (name, expected) => {
    expect(await briefs(stepNaming(name))).toEqual(expected);
  });

  test.each(['templates/Made.template.xml', 'Made.xml.tmpl', 'apiproxy/policies/Made.xml.j2'])(
    'a policy that %s makes is not missing',
    async (template) => {
      expect(await briefs(stepNaming('Made', { [template]: '' }))).toEqual([]);
      expect(await briefs(stepNaming('Other', { [template]: '' }))).toEqual(['missing-policy: Other']);
    },
  );
});

describe('token attributes', () => {
  test.each(['scope', 'status', 'expires_in', 'developer_email', 'client_id', 'org_name', 'refresh_count'])(
    '%s is reserved',
    async (name) => {
      expect(await briefs(withAttributes(attribute(` ${name} `)))).toEqual([`reserved-attribute: ${name}`]);
    },
  );

  test.each([
    [attribute('sc&#111;pe'), ['reserved-attribute: sc&#111;pe']],
    ...['Scope', 'clientId', 'developer.email', 'access_token', 'issued_at'].map((name) => [
      attribute(name),
      [`token-field-lookalike: ${name}`],
    ]),
    ...['idp.scope', 'scopes', 'user_status'].map((name) => [attribute(name), []]),
    [attribute('a') + attribute('A'), []],
    [attribute('a') + attribute('a'), ['duplicate-attribute: a']],
    [`{% if x %}${attribute('a')}{% else %}${attribute('a')}{% endif %}`, []],
    ['', ['empty-attribute: <Attributes>']],
    ['<Attribute name="a" ref=""/>', ['empty-attribute: <Attribute name="a" ref=""/>']],
    ['<Attribute name="a" ref="{b.c}"/>', ['suspicious-ref: {b.c} -> b.c']],
    [attribute('a', '{b}'), ['suspicious-ref: {b}']],
    [attribute('a', 'request.header.tier'), ['suspicious-ref: request.header.tier']],
    ...['{"a":1}', 'app.example.com', 'request.approved'].map((value) => [attribute('a', value), []]),
    ['<Attribute name="a" ref="request.header.authorization"/>', []],
    [many(18), []],
    [many(19), ['attribute-limit: <Attribute name="a18">']],
    [attribute('n'.repeat(1024), 'v'.repeat(2048)), []],
    [
      attribute('n'.repeat(1025), 'é'.repeat(1025)),
      [`attribute-limit: ${'n'.repeat(1025)}`, `attribute-limit: ${'é'.repeat(1025)}`],
    ],
  ])('case %#', async (attributes, expected) => {
    expect(await briefs(withAttributes(attributes))).toEqual(expected);
  });

  test.each([
    ['<AccessToken ref=" "> </AccessToken>', ['missing-access-token: <AccessToken ref=" ">']],
    ['<AccessToken ref="">abc123</AccessToken>', ['hardcoded-access-token: abc123']],
    ['<AccessToken>{token}</AccessToken>', ['suspicious-ref: {token}']],
    ['<AccessToken>access_token</AccessToken>', ['suspicious-ref: access_token']],
    ['<AccessToken>request.queryparam.t</AccessToken>', ['suspicious-ref: request.queryparam.t']],
    ['<AccessToken ref="request.header.Authorization"/>', ['suspicious-ref: request.header.Authorization']],
  ])('%s', async (token, expected) => {
    expect(await briefs(withToken(token))).toEqual(expected);
  });

  test('the configuration reserves more', async () => {
    expect(
      await briefs(withAttributes(attribute('issued_at')), { config: { reservedAttributes: ['issued_at'] } }),
    ).toEqual(['reserved-attribute: issued_at']);
  });
});

describe('token variables', () => {
  const reading = (variable, ...more) =>
    bundle({
      policies: [
        setInfo(undefined, 'name="OAuth.Tag"'),
        policy(
          'AssignMessage',
          'Use',
          '',
          `<Set><Payload>{"a": "{${variable}}"}</Payload></Set><AssignVariable><Name>a</Name><Template ref="${variable}"/></AssignVariable><IgnoreUnresolvedVariables>true</IgnoreUnresolvedVariables>`,
        ),
        ...more,
      ],
      proxy: proxy(preFlow(step('OAuth.Tag'), step('Use', `${variable} = 1`))),
    });

  test.each([
    ['oauthv2accesstoken.OAuth.Tag.acess_token', 'acess_token -> access_token'],
    ['oauthv2accesstoken.OAuth.Tag.clientId', 'clientId -> client_id'],
    ['oauthv2accesstoken.OAuth.Tag.teir', 'teir -> tier'],
    ['oauthv2accesstoken.OAuth.Tag.accesstoken.tier', 'accesstoken.tier -> tier'],
    ['oauthv2accesstoken.OAuth.Tga.status', 'OAuth.Tga -> OAuth.Tag'],
    ['oauthV2accesstoken.OAuth.Tag.status', 'oauthV2accesstoken -> oauthv2accesstoken'],
  ])('%s is caught in a template, a ref and a condition', async (variable, expected) => {
    expect(await briefs(reading(variable))).toEqual(Array(3).fill(`token-variable: ${expected}`));
  });

  test.each(['tier', 'tier2', 'status', 'set_elsewhere', 'scope'])('the field %s is left alone', async (field) => {
    expect(await briefs(reading(`oauthv2accesstoken.OAuth.Tag.${field}`))).toEqual([]);
  });

  test('a shared flow outside the run may hold the policy', async () => {
    expect(await briefs(reading('oauthv2accesstoken.OAuth.Tga.status', callout('Call', 'elsewhere')))).toEqual([]);
  });
});
