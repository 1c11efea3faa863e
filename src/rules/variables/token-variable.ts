import { readTyposOf } from '../../analysis/typos/classify';
import type { TokenTypo } from '../../analysis/typos/token-typos';
import { failsWhenUnset } from '../../analysis/variables/timing';
import { BUILT_IN_FIELDS } from '../../apigee/token-fields';
import { span } from '../../text/range';
import { sameIgnoringCase } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { preFlow, proxy, SEND_ERROR, step, tagToken } from '../examples';
import { withFix, type Rule } from '../rule';

function describe(typo: TokenTypo): string {
  const written = quote(typo.written);
  if (typo.kind === 'field')
    return `${quote(typo.policy)} is not known to set ${written}, so this variable is probably empty.`;
  if (typo.kind === 'policy') return `No OAuth policy is named ${written}, so this variable is never set.`;
  return `${written} is not the prefix of token variables, so this one is probably never set.`;
}

const example = (field: string): Record<string, string> => ({
  ...tagToken(),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Tag-Token'), step('Send-Error', `oauthv2accesstoken.Tag-Token.${field} != "approved"`))),
});

export const tokenVariable: Rule = {
  id: 'token-variable',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  fixes: 'the letter case of the prefix or a built-in field, where the typo makes the policy fail',
  docs: {
    summary: 'A typo in oauthv2accesstoken.<policy>.<field>, in a condition, a ref, a template or a script.',
    why: 'A misspelt variable is simply unset, and nothing complains. A token can carry attributes that were set elsewhere, so only likely typos are reported.',
    wrong: example('statsu'),
    right: example('status'),
  },
  check({ bundle, report }) {
    for (const { read, typo } of readTyposOf(bundle).filter((each) => each.rule === 'token-variable')) {
      const { kind, start, written, suggestion } = typo;
      const range = read.locate(span(start, written.length));
      const message = describe(typo) + didYouMean(suggestion);
      const isSure =
        sameIgnoringCase(written, suggestion) && (kind === 'prefix' || BUILT_IN_FIELDS.includes(suggestion));
      report(withFix({ file: read.file, range, message, suggestion }, isSure && failsWhenUnset(read)));
    }
  },
};
