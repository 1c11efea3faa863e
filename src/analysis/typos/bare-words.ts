// Finds text in a Condition that lacks its quotes, and so is read as a variable.

import { builtInNamed } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import type { VariableRead } from '../variables/accesses';
import { variableScopeOf } from '../variables/scope';
import { variableTypoIn } from './variable-typos';

const WORD_OR_PATH = /^(?:[\w-]+|[\w-]*\/[\w/*+.-]*)$/;

/** A word on the right of a comparison that nothing sets, as in `request.verb = GET`. */
export function isBareWord(bundle: Bundle, read: VariableRead): boolean {
  const { name, placed } = read;
  const parent = placed?.parent;
  if (parent?.kind !== 'comparison' || parent.right !== placed?.node || parent.left.kind !== 'variable') return false;
  const scope = variableScopeOf(bundle);
  if (!WORD_OR_PATH.test(name) || !scope.isNeverSet(name)) return false;
  const isVerb = parent.left.name.endsWith('.verb') && /^[A-Z]+$/.test(name);
  if (isVerb || name.includes('/')) return true;
  if (variableTypoIn(bundle, read)) return false;
  // A variable's name seldom starts with a capital.
  const looksLikeText = /^[A-Z][a-z]/.test(name) && builtInNamed(parent.left.name) !== undefined;
  return scope.isClosed || looksLikeText || bundle.conditions.some(({ text }) => text.value.includes(`"${name}"`));
}
