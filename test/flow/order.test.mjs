import { flowGraphOf } from '../../src/analysis/flow/graph';
import { mayRunBefore } from '../../src/analysis/flow/order';
import { Workspace } from '../../src/run/workspace';
import { project } from '../support/project.mjs';
import { bundle, callout, proxy, rule, rules, sharedFlow, step, target } from '../support/xml.mjs';

const sides = (tag, name) =>
  `<${tag} name="${name}"><Request>${step(`${name}-in`)}</Request><Response>${step(`${name}-out`)}</Response></${tag}>`;

// Written out of order, since only the names of the elements may count.
const files = {
  ...bundle({
    policies: [callout('pre-in', 'common')],
    proxy: proxy(
      sides('PostClientFlow', 'client'),
      sides('PostFlow', 'post'),
      `<Flows>${sides('Flow', 'a')}${sides('Flow', 'b')}</Flows>`,
      sides('PreFlow', 'pre'),
      `<DefaultFaultRule><AlwaysEnforce>true</AlwaysEnforce>${step('default')}</DefaultFaultRule>`,
      rules(rule('r', 'a = 1', step('rule')), rule('s', 'a = 2', step('other-rule'))),
    ),
    target: target(
      sides('PreFlow', 'target'),
      `<EventFlow><Response>${step('event-1')}${step('event-2')}</Response></EventFlow>`,
    ),
  }),
  ...sharedFlow('common', [callout('again', 'common')], [step('shared-1'), step('again'), step('shared-2')]),
};

let runs;

beforeAll(() =>
  new Workspace({ cwd: project(files) }).forEachBundle(['.'], (each) => {
    if (each.endpoints.length > 0) runs = new Map(flowGraphOf(each).runs.map((run) => [run.step.name.value, run]));
  }),
);

const bothWays = (a, b) => [mayRunBefore([runs.get(a)], [runs.get(b)]), mayRunBefore([runs.get(b)], [runs.get(a)])];

test('a request passes the Steps in one order', () => {
  const order =
    'pre-in shared-1 shared-2 a-in post-in target-in target-out pre-out b-out post-out rule default client-out'.split(
      ' ',
    );
  order.forEach((earlier, index) => {
    for (const later of order.slice(index + 1))
      expect([earlier, later, bothWays(earlier, later)]).toEqual([earlier, later, [true, false]]);
  });
});

test('alternatives never meet, and events repeat', () => {
  expect([bothWays('a-in', 'b-in'), bothWays('rule', 'other-rule')]).toEqual(Array(2).fill([false, false]));
  expect(bothWays('event-1', 'event-2')).toEqual([true, true]);
  expect(runs.has('client-in')).toBe(false);
});
