import { verifiesCaller } from '../../analysis/credentials';
import { mayGoOnAfterFailing } from '../../analysis/flow/failures';
import { follow } from '../../analysis/flow/follow';
import { flowGraphOf } from '../../analysis/flow/graph';
import { hidesSteps, isStepRun, outerStepOf, type StepRun } from '../../analysis/flow/node';
import { examplesIn } from '../../analysis/flow/requests';
import { select, valueAt } from '../../analysis/structure/nodes';
import { factsOfRequest } from '../../analysis/variables/known-values';
import { quote } from '../../text/words';
import { conditionalFlows, policy, preFlow, proxy, SEND_ERROR, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (condition?: string): Example => ({
  ...policy('VerifyAPIKey', 'Verify-Key'),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Verify-Key', condition)), conditionalFlows({ preflight: 'request.verb = "OPTIONS"' })),
});

export const blockedPreflight: Rule = {
  id: 'blocked-preflight',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A key or token check that runs for every verb, ahead of the Flow that answers OPTIONS.',
    why: "A browser's preflight carries no key or token in its headers. It is refused before the CORS headers are set, and the browser never makes the real request.",
    wrong: example(),
    right: example('request.verb != "OPTIONS"'),
  },
  check({ bundle, report }) {
    for (const entryPoint of flowGraphOf(bundle).entryPoints) {
      const { file, kind, flows } = entryPoint.endpoint;
      const preflight = flows.find(({ condition }) => examplesIn(condition, 'request.verb').includes('OPTIONS'));
      if (kind !== 'proxy' || !preflight) continue;
      const facts = factsOfRequest(bundle, { verb: 'OPTIONS' });
      // A Step that we cannot read may answer the preflight.
      const { visits } = follow(entryPoint, {
        ...facts,
        stopsAt: ({ node }) => hidesSteps(node) || node.tested === flows[0],
      });
      const run = visits.flatMap(({ node, isCertain }) => (isCertain && isStepRun(node) ? node : [])).find(needsHeader);
      if (!run) continue;
      const { name, element: stepElement } = outerStepOf(run);
      report({
        file,
        range: name?.sourceRange() ?? stepElement,
        message: `${quote(run.step.name?.value ?? '')} runs for OPTIONS too, and a preflight has no credentials, so it is refused before Flow ${quote(preflight.name)}. Give this Step the Condition request.verb != "OPTIONS".`,
      });
    }
  },
};

function needsHeader(run: StepRun): boolean {
  const { policy: check } = run.step.reference;
  if (check?.enabled !== true || !verifiesCaller(check) || mayGoOnAfterFailing(run)) return false;
  const [source] = select(check, 'APIKey/@ref').concat(select(check, 'AccessToken|Source'));
  // With no source named, a token is read from the Authorization header.
  return source
    ? valueAt(check.file.text, source).startsWith('request.header.')
    : check.type === 'OAuthV2' || check.type === 'VerifyJWT';
}
