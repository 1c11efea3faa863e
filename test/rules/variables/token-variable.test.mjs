import { briefs } from '../../support/lint.mjs';
import { bundle, callout, policy, preFlow, proxy, setInfo, step } from '../../support/xml.mjs';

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
  expect(
    await briefs(reading('oauthv2accesstoken.OAuth.Tga.status', callout('Call', 'elsewhere')), {
      off: ['unused-policy'],
    }),
  ).toEqual([]);
});
