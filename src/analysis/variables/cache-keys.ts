import { variableFactsOf } from '../../apigee/policy-variables';
import type { Policy } from '../../bundle/model';
import { select, type XmlNode } from '../structure/nodes';

/** The elements that make up the key under which a cache or a map keeps a value. */
export function keyPartsOf({ type, element }: Policy): XmlNode[] {
  return (variableFactsOf(type).keys ?? []).flatMap((path) => select({ element }, path));
}
