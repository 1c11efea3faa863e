import { variablesOfRequest } from '../../analysis/flow/requests';
import { idleFilesOf } from '../../analysis/idle-policies';
import { variableKey } from '../../analysis/logic/formula';
import { applies, nameRangeOf, select, valueAt, valueRangeOf, type XmlNode } from '../../analysis/structure/nodes';
import { writesVariable } from '../../analysis/variables/scope';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { variablesIn } from '../../languages/condition/ast';
import { evaluate } from '../../languages/condition/evaluate';
import { sameIgnoringCase } from '../../text/similar';
import { attributeOf } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Report, Rule } from '../rule';

const example = (origins: string): Example =>
  policyWith(
    'CORS',
    'Allow-Browsers',
    `<AllowOrigins>${origins}</AllowOrigins>`,
    '<AllowCredentials>true</AllowCredentials>',
  );

const ECHOED = /^\{(?:request|message)\.header\.origin(?::\*)?\}$/i;

const messages = {
  policy:
    "With <AllowCredentials> true, any website can call this API with a visitor's cookies and read the reply. List the origins that you trust, or set <AllowCredentials> to false.",
  headers:
    "This allows any origin together with credentials, so any website can act with a visitor's cookies. Name an origin that you trust, or drop Access-Control-Allow-Credentials.",
};

export const openCors: Rule = {
  id: 'open-cors',
  defaultLevel: 'warning',
  category: 'security',
  docs: {
    summary: 'CORS open to any origin, with credentials.',
    why: "Echoing the origin lets any website act with a visitor's cookies, and the CORS policy echoes it for * too. Any origin without credentials is right for a public API. Headers that a policy sets by hand count too, unless they give a literal *, which browsers refuse with credentials, or a Condition on the Step tests the origin. A bundle gets one finding.",
    wrong: example('{request.header.origin}'),
    right: example('https://shop.example.com'),
  },
  check({ bundle, report }) {
    const idle = idleFilesOf(bundle);
    const candidates = bundle.policies.filter(({ file }) => /allow-?credentials/i.test(file.text));
    const found = [...candidates.flatMap(inCorsPolicy), ...candidates.flatMap((policy) => inHeaders(bundle, policy))];
    const first = found.find(({ file, harmless }) => harmless === undefined && !idle.has(file));
    for (const each of found)
      report(
        each === first || idle.has(each.file)
          ? each
          : { ...each, harmless: each.harmless ?? 'it only repeats another finding of this bundle' },
      );
  },
};

function inCorsPolicy({ file, element, type }: Policy): Report[] {
  if (type !== 'CORS' || !applies(file.text, { element }, { when: { AllowCredentials: 'true' } })) return [];
  return select({ element }, 'AllowOrigins')
    .filter((node) =>
      valueAt(file.text, node)
        .split(',')
        .some((each) => each.trim() === '*' || ECHOED.test(each.trim())),
    )
    .map((node) => ({ file, range: nameRangeOf(node), message: messages.policy }));
}

function inHeaders(bundle: Bundle, policy: Policy): Report[] {
  const { file, element, type } = policy;
  const headers = ['Set|Add/Headers/Header', 'FaultResponse/Set|Add/Headers/Header'].flatMap((path) =>
    select({ element }, path),
  );
  const header = (name: string, isValue: (value: string) => boolean): XmlNode | undefined =>
    headers.find(
      (node) =>
        sameIgnoringCase(attributeOf(node.element, 'name')?.value ?? '', name) && isValue(valueAt(file.text, node)),
    );
  const origin = header('Access-Control-Allow-Origin', (value) => value === '*' || ECHOED.test(value));

  if (
    !origin ||
    !header('Access-Control-Allow-Credentials', (value) => value === 'true') ||
    bundle.steps.some((each) => each.reference.policy === policy && mayTestOrigin(bundle, each))
  )
    return [];
  let harmless = type === 'RaiseFault' ? 'a fixed error reply holds nothing private' : undefined;
  if (valueAt(file.text, origin) === '*') harmless = 'browsers send no credentials to a literal *';
  return [{ file, range: valueRangeOf(file.text, origin), message: messages.headers, harmless }];
}

/** Whether the Step's Condition turns a stranger's origin away, or rests on a variable that the bundle works out. */
function mayTestOrigin(bundle: Bundle, { condition }: Step): boolean {
  const expression = condition?.parsed.expression;
  const ofStranger = variablesOfRequest({ headers: new Map([['origin', 'https://stranger.invalid']]) });
  const outcome = expression
    ? evaluate(expression, (name) => ofStranger(variableKey(name).replace(/^message/, 'request')))
    : true;
  if (typeof outcome === 'boolean') return !outcome;
  return variablesIn(outcome).some(
    ({ name }) => ofStranger(variableKey(name)) !== undefined || writesVariable(bundle, name),
  );
}
