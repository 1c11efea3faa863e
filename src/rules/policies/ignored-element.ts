import type { Defect } from '../../analysis/structure/defect';
import { defectsOf } from '../../analysis/structure/defects';
import { rootOf, select } from '../../analysis/structure/nodes';
import { accessesOf, type VariableRead } from '../../analysis/variables/accesses';
import { isAlwaysSet } from '../../apigee/built-in-variables';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle } from '../../bundle/model';
import { plainTextOf } from '../../xml/text';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const verifying = (scope: string): Example =>
  policyWith('OAuthV2', 'Verify-Token', '<Operation>VerifyAccessToken</Operation>', `<${scope}>orders.read</${scope}>`);

export const ignoredElement: Rule = {
  id: 'ignored-element',
  defaultLevel: 'warning',
  category: 'behaviour',
  otherCategories: ['security', 'tidy-up'],
  docs: {
    summary: 'An unknown, misplaced or repeated element or attribute, or stray text.',
    why: 'Apigee passes over most of what it does not know, so the bundle deploys and the setting does nothing. That includes an element of OAuthV2 that its Operation never reads.',
    wrong: verifying('Scopes'),
    right: verifying('Scope'),
  },
  check(context) {
    for (const defect of defectsOf(context.bundle).get(this.id) ?? [])
      context.report({ ...defect, harmless: defect.harmless ?? exemptionForUnsetFlag(context.bundle, defect) });
  },
};

/** A misplaced IgnoreUnresolvedVariables matters only in a policy that reads a variable which may be unset. */
function exemptionForUnsetFlag(bundle: Bundle, { file, node: { element } }: Defect): string | undefined {
  const ignoring = variableFactsOf(rootOf(element).name).ignoresUnset;
  if (ignoring?.flag.split('/').at(-1) !== element.name) return undefined;
  const isInPlaceToo = select({ element: rootOf(element) }, ignoring.flag).length > 0;
  if (!isInPlaceToo && plainTextOf(file.text, element) === String(ignoring.byDefault))
    return 'it asks for what happens anyway';
  const mayBeUnset = ({ name, isOptional }: VariableRead): boolean => !isOptional && !isAlwaysSet(name);
  return accessesOf(bundle).reads.some((read) => read.file === file && mayBeUnset(read))
    ? undefined
    : 'the policy reads no variable that may be unset';
}
