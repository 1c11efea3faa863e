import { withoutFinalSlash } from '../../analysis/flow/base-paths';
import { platformOf } from '../../analysis/platform';
import { select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import type { Bundle, SourceFile } from '../../bundle/model';
import { groupBy } from '../../collections';
import { nameOf } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import { quote } from '../../text/words';
import { attributeOf, valueRange, type XmlElement } from '../../xml/tree';
import { element, proxy } from '../examples';
import type { Example, FileRange, Rule } from '../rule';

const second = (basePath: string): Example => ({
  ...proxy(),
  'proxies/refunds.xml': element(
    'ProxyEndpoint name="refunds"',
    `<HTTPProxyConnection><BasePath>${basePath}</BasePath></HTTPProxyConnection>`,
  ),
});

export const duplicateEndpoint: Rule = {
  id: 'duplicate-endpoint',
  defaultLevel: 'warning',
  category: 'deployment',
  docs: {
    summary: 'Two endpoints of a bundle with one name, or two ProxyEndpoints with one base path.',
    why: 'Google requires both to be unique. Apigee refuses the bundle, or uses only one of the two endpoints. On Edge, ProxyEndpoints on different virtual hosts may share a base path.',
    wrong: second('/orders'),
    right: second('/refunds'),
  },
  check({ bundle, report }) {
    const roots = bundle.endpoints.flatMap(({ kind, file }) => file.roots.map((root) => ({ kind, file, root })));
    const names = roots.flatMap(({ kind, file, root }) => {
      const name = attributeOf(root, 'name');
      if (!name || hasPlaceholder(name.value)) return [];
      const label = `${root.name} is named ${quote(name.value)}`;
      return { file, range: valueRange(name), key: `${kind} ${name.value}`, label };
    });
    for (const [first, ...others] of groupBy(names, ({ key }) => key).values())
      for (const { file, range, label } of others)
        report({
          file,
          range,
          related: [{ ...first, message: 'The other.' }],
          message: `Another ${label}, in ${nameOf(first.file.path)}, and Apigee needs each name to be unique. Rename or delete one.`,
        });

    const listeners = roots.flatMap(({ file, root }) => listenerOf(bundle, file, root));
    for (const [first, ...others] of groupBy(listeners, ({ path }) => path).values()) {
      for (const { file, range, path, hosts } of others) {
        const areBothNamed = hosts.length > 0 && first.hosts.length > 0;
        const areHostsApart = areBothNamed && !hosts.some((host) => first.hosts.includes(host));
        // Apigee X has no virtual hosts.
        if (!areHostsApart || platformOf(bundle) === 'x')
          report({
            file,
            range,
            related: [{ ...first, message: 'The other.' }],
            message: `${nameOf(first.file.path)} has the base path ${quote(path)} too, and a request can reach only one of the two. Give each ProxyEndpoint its own.`,
          });
      }
    }
  },
};

function listenerOf(
  bundle: Bundle,
  file: SourceFile,
  root: XmlElement,
): (FileRange & { path: string; hosts: string[] })[] {
  const [basePath] = root.name === 'ProxyEndpoint' ? select({ element: root }, 'HTTPProxyConnection/BasePath') : [];
  const path = basePath ? valueAt(file.text, basePath) : '';
  if (!basePath || path === '' || hasPlaceholder(path) || bundle.project?.replaces(basePath.element)) return [];
  const hosts = select(basePath, '../VirtualHost').map((host) => valueAt(file.text, host));
  return [{ file, range: valueRangeOf(file.text, basePath), path: withoutFinalSlash(path), hosts }];
}
