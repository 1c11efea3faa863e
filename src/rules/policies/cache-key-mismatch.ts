import { isFilled, select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import { keyPartsOf } from '../../analysis/variables/cache-keys';
import type { Policy } from '../../bundle/model';
import { childText, scopeOf } from '../../bundle/policy-lookup';
import { groupBy } from '../../collections';
import { hasPlaceholder } from '../../text/placeholders';
import type { Range } from '../../text/range';
import { quote } from '../../text/words';
import { attributeOf, childOf, nameRange } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const example = (prefix: string): Example => {
  const key = (text: string): string => `<CacheKey><Prefix>${text}</Prefix><KeyFragment ref="client.ip"/></CacheKey>`;
  const expiry = '<ExpirySettings><TimeoutInSeconds>60</TimeoutInSeconds></ExpirySettings>';
  return {
    ...policyWith('LookupCache', 'Find-Rate', key(prefix), '<AssignTo>rate</AssignTo>'),
    ...policyWith('PopulateCache', 'Keep-Rate', key('rates'), expiry, '<Source>rate</Source>'),
  };
};

export const cacheKeyMismatch: Rule = {
  id: 'cache-key-mismatch',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A cache look-up that has the key fragments of a PopulateCache, but another Prefix or Scope.',
    why: 'A key is its Prefix, or else its Scope, followed by the fragments, so the look-up never hits. A look-up is not reported if no policy of the bundle has its fragments, since another bundle may fill the cache.',
    wrong: example('rate'),
    right: example('rates'),
  },
  check({ bundle, report }) {
    const readers = bundle.policies.filter(({ type }) => type === 'LookupCache' || type === 'InvalidateCache');
    const filling = readers.length > 0 ? scopeOf(bundle).policies.filter(({ type }) => type === 'PopulateCache') : [];
    const byFragments = groupBy(filling, fragmentsOf);
    for (const reader of readers.filter((each) => fragmentsOf(each) !== '' && !childOf(each.element, 'CacheContext'))) {
      const writers = byFragments.get(fragmentsOf(reader)) ?? [];
      const own = startOf(reader);
      const [writer] = writers;
      const theirs = writer && startOf(writer);
      if (!own || !theirs || writers.some((each) => (startOf(each)?.text ?? own.text) === own.text)) continue;
      report({
        file: reader.file,
        range: own.range,
        message: `This key has ${own.text}, and ${quote(writer.name)} stores the same fragments under ${theirs.text}, so the entry is never found. Give the two the same.`,
        related: [{ file: writer.file, range: theirs.range, message: 'Stored under this.' }],
      });
    }
  },
};

function fragmentsOf(policy: Policy): string {
  const parts = keyPartsOf(policy).map(
    (node) => attributeOf(node.element, 'ref')?.value.trim() || valueAt(policy.file.text, node),
  );
  return parts.some(Boolean) ? [childText(policy, 'CacheResource'), ...parts.filter(Boolean)].join('\0') : '';
}

/** How the key starts. Undefined where a variable or the build decides that. */
function startOf({ file, element: root }: Policy): { text: string; range: Range } | undefined {
  const [prefix, scope] = ['CacheKey/Prefix', 'Scope'].map((path) =>
    select({ element: root }, path).find((node) => isFilled(file.text, node)),
  );
  const node = prefix ?? scope;
  const value = node ? valueAt(file.text, node) : 'Exclusive';
  const hasRef = node !== undefined && attributeOf(node.element, 'ref') !== undefined;
  if (hasRef || hasPlaceholder(value) || value.includes('{')) return undefined;
  return {
    text: `the ${prefix ? 'Prefix' : 'Scope'} ${quote(value)}`,
    range: node ? valueRangeOf(file.text, node) : nameRange(root),
  };
}
