import { refusalOnX } from '../../analysis/platform';
import { COUNT_LIMITS } from '../../apigee/platform-limits';
import type { SourceFile } from '../../bundle/model';
import { groupBy } from '../../collections';
import { count } from '../../text/words';
import { nameRange, type XmlElement } from '../../xml/tree';
import { policyWith } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const keep = (seconds: number): Example =>
  policyWith(
    'ResponseCache',
    'Keep',
    '<CacheKey><KeyFragment ref="request.uri"/></CacheKey>',
    `<ExpirySettings><TimeoutInSeconds>${seconds}</TimeoutInSeconds></ExpirySettings>`,
  );

export const platformLimit: Rule = {
  id: 'platform-limit',
  defaultLevel: 'warning',
  category: 'deployment',
  docs: {
    summary: 'More endpoints or Flows, or a longer cache lifetime, than Apigee X allows.',
    why: `Apigee X allows ${COUNT_LIMITS.proxy} ProxyEndpoints, ${COUNT_LIMITS.target} TargetEndpoints, ${COUNT_LIMITS.flows} Flows and a cache lifetime of 30 days. Hybrid may allow more, so this is a warning. A bundle for Edge is not checked.`,
    wrong: keep(31_536_000),
    right: keep(86_400),
  },
  check(context) {
    reportDefects(this.id, context);
    const { bundle, report } = context;
    const checkCount = (items: { file: SourceFile; element: XmlElement }[], limit: number, advice: string): void => {
      const extra = items[limit];
      const onX = extra && refusalOnX(bundle);
      if (!extra || !onX) return;
      const message = `There are ${count(items.length, extra.element.name)}, and Apigee X allows ${limit}. ${advice} ${onX.sentence}`;
      report({ file: extra.file, range: nameRange(extra.element), message });
    };
    for (const [kind, endpoints] of groupBy(bundle.endpoints, (endpoint) => endpoint.kind))
      checkCount(
        endpoints.flatMap(({ file }) => file.roots.map((root) => ({ file, element: root }))),
        COUNT_LIMITS[kind],
        'Split the proxy.',
      );
    for (const { file, flows } of bundle.endpoints)
      checkCount(
        flows.map((flow) => ({ file, element: flow.element })),
        COUNT_LIMITS.flows,
        'Join Flows that run the same Steps, or split the proxy.',
      );
  },
};
