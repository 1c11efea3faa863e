// Decides which rule reports a read whose name is probably wrong, so that one mistake gives one finding.

import type { Bundle } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { type VariableRead, accessesOf } from '../variables/accesses';
import { writesVariable } from '../variables/scope';
import { isBareWord } from './bare-words';
import { type FaultTypo, faultTypoIn, isComparedWithFaultName } from './fault-typos';
import { type TokenTypo, tokenTypoIn } from './token-typos';
import { type VariableTypo, variableTypoIn } from './variable-typos';

export type ReadTypo = { read: VariableRead } & (
  | { rule: 'fault-variable'; typo: FaultTypo }
  | { rule: 'token-variable'; typo: TokenTypo }
  | { rule: 'unknown-variable'; typo: VariableTypo }
  | { rule: 'unquoted-fault-name' | 'sloppy-condition' }
);

export const readTyposOf = memoizeByObject((bundle: Bundle): ReadTypo[] =>
  accessesOf(bundle).reads.flatMap((read) => classify(bundle, read) ?? []),
);

/** The narrower rules are asked first, since their messages say more. */
function classify(bundle: Bundle, read: VariableRead): ReadTypo | undefined {
  const faultTypo = faultTypoIn(bundle, read);
  const tokenTypo = tokenTypoIn(bundle, read.name);
  const looksLikeApigees = faultTypo !== undefined || tokenTypo !== undefined;
  if (looksLikeApigees && writesVariable(bundle, read.name)) return undefined;
  if (faultTypo) return { read, rule: 'fault-variable', typo: faultTypo };
  if (tokenTypo) return { read, rule: 'token-variable', typo: tokenTypo };
  if (isComparedWithFaultName(read)) return { read, rule: 'unquoted-fault-name' };
  if (isBareWord(bundle, read)) return { read, rule: 'sloppy-condition' };
  const typo = variableTypoIn(bundle, read);
  return typo && { read, rule: 'unknown-variable', typo };
}
