import { attachedRunsOf, mayRunBefore } from '../../analysis/flow/order';
import { rootDeclarations, shapeOf } from '../../apigee/vocabulary';
import type { Bundle, Policy } from '../../bundle/model';
import { quote } from '../../text/words';
import { policyWith } from '../examples';
import { reportDefects, type Example, type Report, type Rule } from '../rule';

const messages = {
  attachedTwice: (name: string, side: string, error: string, isSure: boolean): string =>
    `${quote(name)} is attached twice on the ${side} path. Keep one of the two Steps. Apigee ${isSure ? 'refuses' : 'may refuse'} to deploy this (${error}).`,
  first: 'The other Step.',
};

const spikeArrest = (rate: string): Example => policyWith('SpikeArrest', 'Smooth', `<Rate>${rate}</Rate>`);

export const deploymentError: Rule = {
  id: 'deployment-error',
  defaultLevel: 'error',
  category: 'deployment',
  fixes: 'letter case, where Apigee is sure to refuse the bundle',
  coversIdlePolicies: true,
  docs: {
    summary: 'A mistake for which Apigee refuses to deploy the bundle.',
    why: 'The message gives Apigee\'s own name for the error, where it has one, and "policy-lint explain" knows that name. Where the evidence is second-hand or contradicted, the finding is a warning. Errors that depend on the environment are not checked.',
    wrong: spikeArrest('30'),
    right: spikeArrest('30ps'),
  },
  check(context) {
    reportDefects(this.id, context);
    for (const each of context.bundle.policies) {
      const declaration = rootDeclarations.get(each.type);
      const errors = declaration && shapeOf(declaration).oncePerPath;
      if (errors)
        for (const side of ['request', 'response'] as const)
          secondAttachments(context.bundle, each, side, errors[side]).forEach(context.report);
    }
  },
};

/** A refusal is certain only where one request passes both Steps, as in Google's example. */
function secondAttachments(bundle: Bundle, attached: Policy, side: string, error: string): Report[] {
  const all = attachedRunsOf(bundle, attached).filter((run) => run.stage.endsWith(side) && !run.step.uncertain);
  // A target's Step has a run for each proxy that routes to it.
  const runs = all.filter((run) => run.callers.length > 0 || all.find(({ step }) => step === run.step) === run);
  const [first] = runs;
  if (!first || runs.length < 2) return [];
  const onOnePath = all.find((run) => mayRunBefore([first], [run]) || mayRunBefore([run], [first]));
  const { name, owner } = (onOnePath ?? runs[1] ?? first).step;
  if (!name) return [];
  const related = [{ file: first.step.owner.file, range: first.step.element, message: messages.first }];
  const message = messages.attachedTwice(attached.name, side, error, onOnePath !== undefined);
  return [{ file: owner.file, range: name.sourceRange(), message, related, isUnsure: !onOnePath }];
}
