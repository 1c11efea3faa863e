// Finds the names of policies inside the names of their variables, as in `jwt.Check.valid`.
import { fitsVariablePattern } from '../../apigee/built-in-variables';
import { prefixesBeforePolicyName, variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy, SourceFile } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { groupBy, memoizeByText } from '../../collections';
import { matchesOf } from '../../text/match-at';
import { span } from '../../text/range';
import { elementsAt } from '../../xml/tree';
import { accessesOf } from '../variables/accesses';
import { rangeInText, typedTextsOf } from '../variables/typed-texts';
import type { Mention } from './mention';
import { textsOf } from './variable-mentions';

/** In lower case, so that a prefix with the wrong case follows a rename and stays the same mistake. */
const prefixesOfType = memoizeByText((type) => prefixesBeforePolicyName(type).map((prefix) => prefix.toLowerCase()));

export function embeddedPolicyNames(bundle: Bundle, policies: readonly Policy[] = scopeOf(bundle).policies): Mention[] {
  const byPrefix = groupBy(
    policies
      .toSorted((a, b) => b.name.length - a.name.length)
      .flatMap((policy) => prefixesOfType(policy.type).map((prefix) => ({ prefix, policy, name: policy.name.trim() }))),
    ({ prefix }) => prefix,
  );
  if (byPrefix.size === 0) return [];
  const prefixes = [...byPrefix.keys()].sort((a, b) => b.length - a.length).join('|');
  const anyPrefix = new RegExp(`(?<![\\w./-])(?:private\\.)?(${prefixes.replaceAll('.', '\\.')})`, 'gi');
  const startsVariable = variableStartsIn(bundle);
  const written = new Set(accessesOf(bundle).writes.map(({ name }) => name));
  return textsOf(bundle).flatMap((file) =>
    matchesOf(anyPrefix, file.text).flatMap(({ 0: before, 1: prefix = '', index }): Mention | [] => {
      const start = index + before.length;
      const { policy, name = '' } =
        byPrefix
          .get(prefix.toLowerCase())
          ?.find(
            (each) =>
              file.text.startsWith(each.name, start) && !/[\w-]/.test(file.text.charAt(start + each.name.length)),
          ) ?? {};
      if (!policy || !startsVariable(file, index)) return [];
      const [rest = ''] =
        /^[\w.-]*/.exec(file.text.slice(start + name.length, start + name.length + MAX_MEMBER_LENGTH)) ?? [];
      // A name that ends with the policy's, or that the bundle sets itself, is Apigee's only if the facts list it.
      const isInFamily = (rest !== '' && !written.has(before + name + rest)) || isListed(policy, prefix, rest);
      return isInFamily ? { kind: 'policy', role: 'embedded', name, file, range: span(start, name.length) } : [];
    }),
  );
}

const MAX_MEMBER_LENGTH = 300;

function isListed({ type }: Policy, prefix: string, rest: string): boolean {
  return (variableFactsOf(type).sets ?? []).some((family) =>
    ['', ...family.members].some((member) =>
      fitsVariablePattern((family.prefix + member).replace('<policy>', ''), prefix + rest),
    ),
  );
}

/** A name may start where the analysis found one, after a template's brace, or at the start of a script's string. */
function variableStartsIn(bundle: Bundle): (file: SourceFile, offset: number) => boolean {
  const { reads, writes } = accessesOf(bundle);
  // These include names with spaces, which the analysis passes over.
  const wholeNames = typedTextsOf(bundle).filter(({ kind }) => kind === 'VariableName' || kind === 'MessageName');
  const starts = new Set([
    ...[...reads, ...writes].map(({ file, locate }) => `${locate().start} ${file.path}`),
    ...wholeNames.map((text) => `${rangeInText(text).start} ${text.file.path}`),
  ]);
  return ({ path, text, roots }, offset) => {
    const isScript =
      roots.length === 0 ? /\.(?:js|py)$/.test(path) : elementsAt(roots, offset).at(-1)?.name === 'Source';
    const before = text.charAt(offset - 1);
    return starts.has(`${offset} ${path}`) || (isScript ? /["'`]/.test(before) : before === '{');
  };
}
