import fc from 'fast-check';
import { lintText } from '../../../src/index';
import { briefs, lint } from '../../support/lint.mjs';
import { bundle, policy, proxy, rule, rules, step, target } from '../../support/xml.mjs';

const KEY = 'fault.name = "InvalidApiKey"';
const QUOTA = 'fault.name = "QuotaViolation"';

/** The indexes of the shadowed rules among conditions given in evaluation order. */
async function shadowed(conditions, endpoint = target) {
  const list = conditions.map((text, index) => rule(`r${index}`, text));
  const { findings, problems } = await lintText(endpoint(rules(...(endpoint === proxy ? list.reverse() : list))));
  expect(problems).toEqual([]);
  const own = findings.filter((finding) => finding.rule === 'shadowed-fault-rule');
  return own.map(({ message }) => Number(/"r(\d+)"/.exec(message)[1])).sort((a, b) => a - b);
}

test('a Condition moved into the Step makes its rule swallow those above it', async () => {
  const findings = await lint(proxy(rules(rule('above', QUOTA), rule('moved', undefined, step('a', KEY)))));
  expect(findings).toMatchObject([{ rule: 'shadowed-fault-rule', severity: 'error', line: 2, related: [{ line: 3 }] }]);
  expect(findings[0].message).toMatch(/"above" never runs.*last to first.*"moved".*inside a Step/);
});

test('a glob below a name kills it in a proxy, and not in a target', async () => {
  const list = rules(rule('exact', KEY), rule('glob', 'fault.name Matches "Invalid*"'));
  expect(await briefs(proxy(list))).toEqual(['shadowed-fault-rule: <FaultRule name="exact">']);
  expect(await briefs(target(list))).toEqual([]);
  expect(await briefs(list)).toEqual([]);
});

test('rules that cover one together are all named, and no other', async () => {
  const [finding] = await lint(
    target(rules(rule('key', KEY), rule('other', 'a = 1'), rule('quota', QUOTA), rule('both', `${KEY} or ${QUOTA}`))),
  );
  expect(finding.message).toMatch(/"key" \(line 2\) and "quota" \(line 4\) together/);
});

test('what other tools complain of is clean', async () => {
  const parts = [
    rules(rule('lone', undefined, step('Limit'))),
    `<DefaultFaultRule>${step('Limit')}<AlwaysEnforce>true</AlwaysEnforce></DefaultFaultRule>`,
  ];
  expect(await briefs(bundle({ policies: [policy('Quota', 'Limit')], proxy: proxy(...parts) }))).toEqual([]);
});

test.each([
  [['fault.name != null', 'a = 1']],
  [['fault.name Matches "*"', undefined]],
  [['fault.name ~ "Invalid*"', 'fault.name =| "InvalidApi"']],
  [['fault.name ~~ "(?i).*token.*"', 'fault.name ~ "*access_token*"']],
  [['fault.name != "RaiseFault"', 'fault.name ~ "Invalid*"']],
  [[KEY, QUOTA, 'fault.name ~~ "InvalidApiKey|QuotaViolation"']],
  [['a = 400', '"400" Equals a']],
  [['x.y.failed', 'x.y.failed is "true" and b']],
  [['request.header.Accept = "a"', 'request.header.accept Like "a"']],
  [['a = "1"', 'a != "1"', KEY]],
  [[`(${KEY}`, KEY]],
  [[`${KEY} or`, KEY]],
])('the last of %j is shadowed', async (conditions) => {
  expect(await shadowed(conditions)).toEqual([conditions.length - 1]);
});

test.each([
  [['fault.name = "QuotaViolation"', 'fault.name ~ "Quota*"'], 'an uncatalogued name may start with Quota'],
  [['oauthV2.Key.failed', KEY], 'a flow hook may raise the name'],
  [['x.y.failed = true', 'x.y.failed = false', KEY], 'a flag may be unset'],
  [['a > 1', 'a &lt;= 1', KEY], 'ordering against null is unconfirmed'],
  [['', KEY], 'an empty Condition is unconfirmed'],
  [["fault.name = 'InvalidApiKey'", KEY], 'single quotes read a variable'],
  [['fault.name !~ "Quota*"', KEY], '!~ is unconfirmed'],
  [[`not ${QUOTA}`, KEY], 'how Not groups is unconfirmed'],
  [[`{${KEY}}`, KEY], 'braces are unconfirmed'],
  [['fault.name ~~ "(?=I).*"', KEY], 'the regex is beyond us'],
  [['fault.name ~ "${prefix}*"', KEY], 'the build fills the pattern in'],
  [['a = "', KEY], 'the condition has no reading'],
])('%j shadows nothing: %s', async (conditions) => {
  expect(await shadowed(conditions)).toEqual([]);
});

test('rules in the branches of a template are not compared', async () => {
  expect(await briefs(target(rules('{% if a %}', rule('a'), '{% else %}', rule('b'), '{% endif %}')))).toEqual([]);
  expect(await briefs(target(rules(rule('a', undefined, "[% include 'condition.xml' %]"), rule('b', KEY))))).toEqual(
    [],
  );
});

test('conditions too hard to settle give no finding, and easy ones beside them still do', async () => {
  const random = fc.sample(fc.nat(59), { seed: 1, numRuns: 1600 });
  const hard = Array.from({ length: 20 }, (_, index) => {
    const terms = Array.from(
      { length: 40 },
      (_, term) => `(v${random[index * 80 + term * 2]} = 1 and w${random[index * 80 + term * 2 + 1]} = 1)`,
    );
    return `${terms.join(' or ')} or own${index}`;
  });
  expect(await shadowed([...hard, KEY, KEY])).toEqual([21]);
});

test('the analysis agrees with brute force on generated rule sets', async () => {
  const namesUpTo = (length) =>
    length === 0 ? [''] : ['', ...namesUpTo(length - 1).flatMap((name) => [...'abABx'].map((letter) => letter + name))];
  const cases = [...new Set(namesUpTo(4))]
    .filter(Boolean)
    .flatMap((name) => [0, 1, 2, 3].map((bits) => ({ name, p: bits & 1, q: bits & 2 })));
  const ATOMS = [
    ['fault.name = "a"', ({ name }) => name === 'a'],
    ['"ab" == fault.name', ({ name }) => name === 'ab'],
    ['fault.name IsNot "b"', ({ name }) => name !== 'b'],
    ['fault.name := "AB"', ({ name }) => /^ab$/i.test(name)],
    ['fault.name Matches "a*"', ({ name }) => name.startsWith('a')],
    ['fault.name =| "ab"', ({ name }) => name.startsWith('ab')],
    ['fault.name ~ "*b"', ({ name }) => name.endsWith('b')],
    ['fault.name ~~ "a|b"', ({ name }) => /^[ab]$/.test(name)],
    ['fault.name != null', () => true],
    ['p = 1', ({ p }) => p],
    ['"1" != p', ({ p }) => !p],
    ['q.r.failed', ({ q }) => q],
    ['q.r.failed = "true"', ({ q }) => q],
  ];
  const maskOf = (holds) => BigInt(`0b${cases.map((each) => (holds(each) ? 1 : 0)).join('')}`);
  const everything = maskOf(() => true);
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...ATOMS.map(([text, holds]) => ({ text, mask: maskOf(holds) }))),
      tie('term').map(({ text, mask }) => ({ text: `!(${text})`, mask: everything & ~mask })),
      fc
        .tuple(tie('term'), tie('term'))
        .map(([a, b]) => ({ text: `(${a.text} and ${b.text})`, mask: a.mask & b.mask })),
      fc.tuple(tie('term'), tie('term')).map(([a, b]) => ({ text: `(${a.text} or ${b.text})`, mask: a.mask | b.mask })),
    ),
  }));

  let deadRules = 0;
  const agrees = async (terms, endpoint) => {
    let taken = 0n;
    const dead = terms.flatMap(({ mask }, index) => {
      const isDead = mask !== 0n && (mask & ~taken) === 0n;
      taken |= mask;
      return isDead ? [index] : [];
    });
    deadRules += dead.length;
    expect(
      await shadowed(
        terms.map(({ text }) => text),
        endpoint,
      ),
    ).toEqual(dead);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(term, { minLength: 2, maxLength: 5 }), fc.constantFrom(proxy, target), agrees),
    { seed: 20261220, numRuns: 500 },
  );
  expect(deadRules).toBeGreaterThan(200);
});
