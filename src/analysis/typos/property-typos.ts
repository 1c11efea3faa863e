// The keys of the property sets that lie in a bundle.
import type { Bundle, Resource } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { readProperties } from '../../languages/properties';
import { nearMiss } from '../../text/similar';
import { resourceAt } from '../resources';

const keysOf = memoizeByObject(
  (resource: Resource) => new Set(readProperties(resource.read().text).map(({ key }) => key)),
);

/** The name with the key that it is a typo for. The environment may have a set of the same name, so absence alone proves nothing. */
export function propertyMisspeltAs(bundle: Bundle, name: string): string | undefined {
  const [, start = '', set, key = ''] = /^((?:private\.)?propertyset\.([^.]+)\.)(.+)$/.exec(name) ?? [];
  const resource = set === undefined ? undefined : resourceAt(bundle, `properties://${set}.properties`);
  const right = resource && !keysOf(resource).has(key) ? nearMiss(key, keysOf(resource)) : undefined;
  return right === undefined ? undefined : start + right;
}
