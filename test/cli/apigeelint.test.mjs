import { APIGEELINT_RULES } from '../../src/config/apigeelint';
import { rules } from '../../src/rules/index';
import { briefs } from '../support/lint.mjs';
import { project, read, run } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../support/xml.mjs';

test('the map names only rules that exist', () => {
  const named = [...APIGEELINT_RULES.values()].flatMap((entry) => entry.rules);
  expect(rules.map(({ id }) => id)).toEqual(expect.arrayContaining(named));
  expect(APIGEELINT_RULES.size).toBe(91);
});

test.each([
  ['BN010', ['missing-policy: Two']],
  ['PO007, BN010', ['missing-policy: Two']],
  ['BN005', ['missing-policy: One', 'missing-policy: Two']],
])('a comment for %s', async (ids, expected) => {
  const steps = preFlow(step('S'), `<!-- apigeelint disable=${ids} -->\n`, step('One'), step('Two'));
  expect(await briefs(bundle({ policies: [policy('AssignMessage', 'S')], proxy: proxy(steps) }))).toEqual(expected);
});

test('a comment just inside the root covers the file', async () => {
  const unused = (body) => bundle({ policies: [policy('AssignMessage', 'S', '', body)], proxy: proxy() });
  expect(await briefs(unused(''))).toEqual(['unused-policy: S']);
  expect(await briefs(unused('<!-- apigeelint disable=BN005 -->'))).toEqual([]);
});

test('explain names our rule, or says that there is none', () => {
  expect(run(project(), ['explain', 'BN005']).stdout).toContain('unused-policy');
  expect(run(project(), ['explain', 'PO007'])).toMatchObject({ status: 0, stdout: expect.stringContaining('no rule') });
});

test('init carries over the profile and exclusions', () => {
  const cwd = project({ '.apigeelintrc': '# ours\r\n--profile apigee\r\n--excluded BN005,PO007,PO034\r\n' });
  expect(run(cwd, ['init']).stdout).toContain('PO034 was excluded. Left on');
  const { profile, rules: levels } = JSON.parse(read(cwd, 'policy-lint.config.json'));
  expect({ profile, levels }).toEqual({ profile: 'edge', levels: { 'unused-policy': 'off' } });
});
