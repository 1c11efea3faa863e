import { project, runJson } from '../../support/project.mjs';
import { bundle, proxy, target } from '../../support/xml.mjs';

test("a RouteRule in a target's own file does not make the target used", () => {
  const route = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
  const { findings } = runJson(project(bundle({ proxy: proxy('<RouteRule name="none"/>'), target: target(route) })));
  expect(findings.map(({ rule }) => rule)).toEqual(['unused-target', 'endpoint-structure']);
});
