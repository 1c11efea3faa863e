import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const example = (...more: string[]): Example =>
  policyWith('SpikeArrest', 'Smooth', '<DisplayName>Smooth</DisplayName>', ...more, '<Rate>30ps</Rate>');

export const harmlessMistake: Rule = {
  id: 'harmless-mistake',
  defaultLevel: 'off',
  category: 'tidy-up',
  coversIdlePolicies: true,
  docs: {
    summary: 'What another rule finds wrong, where nothing goes wrong for a caller.',
    why: 'Examples are a mistake in a policy that never runs, an empty stub, a stray label, and a dead test beside one that works. Each message says why it is harmless. Switch this on when you clean a bundle up. It takes its findings from the other rules, so it reports nothing for a rule that is off.',
    wrong: example('<DisplayName>Even out</DisplayName>'),
    right: example(),
  },
  check({ setAside, report }) {
    setAside().forEach(report);
  },
};
