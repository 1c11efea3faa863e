import { bundle, policy, preFlow, proxy, rule, rules, setInfo, step } from './xml.mjs';

/** A Condition that holds for any of these fault names. */
export const named = (...names) => names.map((name) => `fault.name = "${name}"`).join(' or ');

/** A proxy that runs the named Steps, and has one FaultRule with the Condition. */
export const handling = (condition, policies, ...steps) =>
  bundle({ policies, proxy: proxy(preFlow(...steps.map((name) => step(name))), rules(rule('r', condition))) });

/** The same for a proxy that runs one policy, and has further parts. */
export const handlingAfter = (condition, running = policy('Quota', 'Limit'), ...parts) =>
  bundle({
    policies: [running],
    proxy: proxy(preFlow(step(/name="(\w+)"/.exec(running)[1])), rules(rule('r', condition)), ...parts),
  });

/** The same for a proxy that runs nothing, but holds the SetOAuthV2Info policy "Tag" and the given ones. */
export const testingFault = (condition, ...policies) => handling(condition, [setInfo(), ...policies]);

/** The same for a proxy that runs "Verify" (OAuthV2), "Tag" (SetOAuthV2Info) and "Limit" (Quota). */
export const testingPolicyFault = (condition, tag = setInfo()) =>
  bundle({
    policies: [
      tag,
      policy('OAuthV2', 'Verify', '', '<Operation>VerifyAccessToken</Operation>'),
      policy('Quota', 'Limit'),
      policy('AssignMessage', 'Reply'),
    ],
    proxy: proxy(preFlow(step('Verify'), step('Tag'), step('Limit')), rules(rule('r', condition, step('Reply')))),
  });
