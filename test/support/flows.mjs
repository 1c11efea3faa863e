import { lint } from './lint.mjs';
import { bundle, policy, preFlow, proxy, step } from './xml.mjs';

export const assign = (name, variable, value = '<Value>1</Value>') =>
  policy('AssignMessage', name, '', `<AssignVariable><Name>${variable}</Name>${value}</AssignVariable>`);
export const header = (name, template, more = '') =>
  policy('AssignMessage', name, '', `<Set><Headers><Header name="h">${template}</Header></Headers></Set>${more}`);
export const LENIENT = '<IgnoreUnresolvedVariables>true</IgnoreUnresolvedVariables>';
export const reading = (variable) => header('Read', `{${variable}}`, LENIENT);
export const allowingOrigin = (name, origin) =>
  policy(
    'AssignMessage',
    name,
    '',
    `<Set><Headers><Header name="Access-Control-Allow-Origin">${origin}</Header><Header name="Access-Control-Allow-Credentials">true</Header></Headers></Set>`,
  );
export const inlineScript = (name, code) =>
  policy('Javascript', name, 'timeLimit="200"', `<Source><![CDATA[${code}]]></Source>`);

/** A proxy that runs the policies one after another in its request PreFlow. */
export const running = (...policies) =>
  bundle({ policies, proxy: proxy(preFlow(...policies.map((each) => step(/name="([^"]+)"/.exec(each)[1])))) });

/** A proxy with a RaiseFault Step for each Condition. */
export const raisingWhen = (...conditions) =>
  bundle({
    policies: [policy('RaiseFault', 'R')],
    proxy: proxy(preFlow(...conditions.map((condition) => step('R', condition)))),
  });

/** The findings of one rule, as `covered text -> suggestion`. */
export async function found(id, files, options = {}) {
  const findings = await lint(files, { ...options, rules: { [id]: 'warning' } });
  return findings
    .filter(({ rule }) => rule === id)
    .map(({ text, suggestion }) => (suggestion === undefined ? text : `${text} -> ${suggestion}`));
}
