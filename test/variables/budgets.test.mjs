import { lintPaths } from '../../src/index';
import { assign, header, LENIENT } from '../support/flows.mjs';
import { project } from '../support/project.mjs';
import { bundle, preFlow, proxy, step } from '../support/xml.mjs';

const times = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));

async function reasonsFor(policies, ...parts) {
  const { unchecked, problems } = await lintPaths(['.'], {
    cwd: project(bundle({ policies, proxy: proxy(...parts) })),
  });
  expect(problems).toEqual([]);
  return unchecked.map(({ file, reason }) => `${file}: ${reason}`);
}

describe('a budget that runs out lists the bundle as unchecked', () => {
  test('comparing names for typos', async () => {
    const withNames = (amount) => {
      const writes = times(
        amount,
        (index) => `<AssignVariable><Name>kept${index}</Name><Value>1</Value></AssignVariable>`,
      );
      const reads = times(amount, (index) => `{wanted${index}}`);
      const policies = [
        `<AssignMessage name="Set">${writes.join('')}</AssignMessage>`,
        header('Read', reads.join(' '), LENIENT),
      ];
      return reasonsFor(policies, preFlow(step('Set'), step('Read')));
    };
    expect(await withNames(20)).toEqual([]);
    expect(await withNames(500)).toEqual(['apiproxy: it has too many variables to compare all their names for typos']);
  });

  test('guessing which policy a Step means', async () => {
    const withAbsent = (amount) =>
      reasonsFor([assign('Spare', 'tier')], preFlow(...times(amount, (index) => step(`Absent-${index}`))));
    expect(await withAbsent(50)).toEqual([]);
    expect(await withAbsent(51)).toEqual([
      'apiproxy: too many of its Steps name no policy to tell which policies never run',
    ]);
  });

  test('ordering the writers of one variable', async () => {
    const names = times(51, (index) => `Set-${index}`);
    const policies = [header('Read', '{tier}'), ...names.map((name) => assign(name, 'tier'))];
    const steps = names.map((name) => step(name));
    expect(await reasonsFor(policies, preFlow(...steps, step('Read')))).toEqual([]);
    expect(await reasonsFor(policies, preFlow(step('Read'), ...steps))).toEqual([
      'apiproxy: too many of its policies set one variable to tell whether each read comes after one',
    ]);
  });
});
