// Offers the variables that the bundle, its policies and Apigee set.
import * as lsp from 'vscode-languageserver/node';
import { familiesOf, variableScopeOf } from '../../analysis/variables/scope';
import { builtInNamed, builtInPatterns } from '../../apigee/built-in-variables';
import { failedVariablesOf } from '../../apigee/faults';
import { scopeOf } from '../../bundle/policy-lookup';
import { wordBefore } from '../../xml/loose-scan';
import type { Candidate, CompletionSite, Completions } from './candidates';

export function completeVariables({ bundle }: CompletionSite, before: string): Completions {
  const candidate = (pattern: string, detail: string | undefined): Candidate => ({
    // A part such as <name> is the user's to type, so the label stops before it.
    label: pattern.replace(/<.*/, ''),
    kind: lsp.CompletionItemKind.Variable,
    detail,
  });
  const setByBundle = variableScopeOf(bundle)
    .writes.filter(({ name }) => !builtInNamed(name))
    .map(({ name, policy }) => candidate(name, policy && `set by ${policy.name}`));
  const setByPolicyType = scopeOf(bundle).policies.flatMap((policy) => {
    const names = familiesOf(policy).flatMap(({ prefix, members }) =>
      (members.length > 0 ? members : ['']).map((member) => prefix.replace('<policy>', () => policy.name) + member),
    );
    return [...names, ...failedVariablesOf(policy.type, policy.name)].map((name) =>
      candidate(name, `set by ${policy.name}`),
    );
  });
  const builtIn = builtInPatterns().map((pattern) => candidate(pattern, builtInNamed(pattern)?.holds));
  const candidates = [...setByBundle, ...builtIn, ...setByPolicyType].filter(({ label }) => label !== '');
  return { typed: wordBefore(before, /[\w.-]/), rest: /[\w.-]*/y, candidates };
}
