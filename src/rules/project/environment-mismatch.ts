import {
  deployedNamesOf,
  mapsUsedBy,
  targetServersUsedBy,
  type EnvironmentUse,
  type MapUse,
} from '../../analysis/environment-uses';
import { platformOf } from '../../analysis/platform';
import { select, valueAt, valueRangeOf } from '../../analysis/structure/nodes';
import type { Bundle } from '../../bundle/model';
import {
  declaredIn,
  listsOf,
  type Declared,
  type DeclaredList,
  type Environments,
} from '../../bundle/project/environments';
import { jsonNameOf } from '../../bundle/project/json-file';
import { Project } from '../../bundle/project/project';
import { liesInReplacedValue } from '../../bundle/replaced';
import { firstOfEach } from '../../collections';
import { itemsOf, memberOf, scalarOf } from '../../languages/json/lenient';
import { hasPlaceholder } from '../../text/placeholders';
import { nearMiss, typoOf } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { proxy, routeTo, target } from '../examples';
import type { Example, Report, Rule } from '../rule';
import { inCloudCode } from './cloud-code';
import { reportUnreadable } from './unreadable-files';

const example = (inProd: string): Example => ({
  ...proxy(routeTo('stock')),
  ...target('stock', '<LoadBalancer><Server name="stock-v2"/></LoadBalancer>'),
  '../edge.json': `{ "envConfig": {
  "test": { "targetServers": [{ "name": "stock-v2", "host": "test.example.com", "port": 80 }] },
  "prod": { "targetServers": [{ "name": "${inProd}", "host": "example.com", "port": 80 }] }
} }`,
});

export const environmentMismatch: Rule = {
  id: 'environment-mismatch',
  defaultLevel: 'warning',
  category: 'behaviour',
  otherCategories: ['deployment'],
  coversIdlePolicies: true,
  docs: {
    summary: 'A bundle that does not match the environment files beside it.',
    why: "The bundle works in one environment and fails in the next. Maven's files may list only a part of an environment, so a name that none of them declares is not reported. In a Cloud Code workspace the files are complete, so there it is reported. docs/repository.md lists the checks.",
    wrong: example('stock'),
    right: example('stock-v2'),
  },
  check(context) {
    const { bundle, report } = context;
    const { project } = bundle;
    const environments = project?.environments;
    if (!project || !environments) return;
    for (const file of environments.files) reportUnreadable(file, context);
    const servers = listsOf(environments, 'targetServers');
    const uses = targetServersUsedBy(bundle).filter(({ file, range }) => !liesInReplacedValue(bundle, file, range));
    firstOfEach(
      uses.flatMap((use) => withoutTls(bundle, use, servers)),
      ({ message }) => message,
    ).forEach(report);
    if (environments.isCloudCode) {
      inCloudCode(bundle, project, environments).forEach(report);
      return;
    }
    firstOfEach(uses, ({ name }) => name)
      .flatMap((use) => unevenlyDeclared(use, 'target server', servers))
      .forEach(report);
    const maps = mapsUsedBy(bundle);
    firstOfEach(maps, ({ name, scope }) => `${scope} ${name}`)
      .flatMap((use) => undeclaredMap(bundle, use, environments))
      .forEach(report);
    maps.flatMap((use) => exposedEntries(bundle, use, environments)).forEach(report);
    misnamedInProducts(bundle, project, environments).forEach(report);
  },
};

const seeDeclaration = ({ file, range }: Declared): Report['related'] => [{ file, range, message: 'Declared here.' }];

/** Declared for some environments and not for others, or only under a name that is nearly the same. */
function unevenlyDeclared({ name, file, range }: EnvironmentUse, what: string, lists: DeclaredList[]): Report[] {
  const having = lists.filter((each) => declaredIn(each, name));
  const declared = declaredIn(having[0], name);
  const lacking = lists.filter((each) => !each.isOpen && !having.includes(each));
  const ownersOf = (some: DeclaredList[]): string => list(some.map(({ owner }) => quote(owner)));
  if (lacking.length === 0) return [];
  const items = lacking.flatMap((each) => each.items);
  const names = items.map((item) => item.name);
  const nearName = nearMiss(name, names);
  const near = items.find((item) => item.name === nearName);
  const fact = near ? ` The nearest name there is ${quote(near.name)}.` : '';
  if (declared) {
    const message = `The ${what} ${quote(name)} is declared for ${ownersOf(having)} but not for ${ownersOf(lacking)}, where this may fail.${fact}`;
    return [{ file, range, message, related: seeDeclaration(declared) }];
  }
  if (!near) return [];
  const suggestion = typoOf(name, names);
  const message = `The environment files declare no ${what} ${quote(name)}.${didYouMean(suggestion) || fact}`;
  return [{ file, range, suggestion, message, related: seeDeclaration(near) }];
}

function mapListsFor(bundle: Bundle, { scope }: MapUse, environments: Environments): DeclaredList[] {
  return listsOf(environments, 'kvms').filter((each) => each.scope === scope && isForBundle(bundle, each));
}

function isForBundle(bundle: Bundle, { scope, owner }: DeclaredList): boolean {
  return scope !== 'apiproxy' || deployedNamesOf(bundle).includes(owner);
}

function undeclaredMap(bundle: Bundle, use: MapUse, environments: Environments): Report[] {
  const { name, scope, file, range, isCreated } = use;
  if (isCreated || hasPlaceholder(scope)) return [];
  const own = mapListsFor(bundle, use, environments);
  const elsewhere = listsOf(environments, 'kvms').find(
    (each) => each.scope !== scope && isForBundle(bundle, each) && declaredIn(each, name),
  );
  const declared = declaredIn(elsewhere, name);
  if (!elsewhere || !declared || own.some((each) => each.isOpen || declaredIn(each, name)))
    return unevenlyDeclared(use, 'key value map', own);
  const message = `This policy reads the map ${quote(name)} in the scope ${quote(scope)}, but it is declared only in the scope ${quote(elsewhere.scope)}, so the policy finds nothing. Write <Scope>${elsewhere.scope}</Scope>, or move the declaration.`;
  return [{ file, range, message, related: seeDeclaration(declared) }];
}

/** On Edge, an encrypted map can be read only into variables that start with `private.`. */
function exposedEntries(bundle: Bundle, use: MapUse, environments: Environments): Report[] {
  const { name, file, element: root } = use;
  const declared = mapListsFor(bundle, use, environments)
    .map((each) => declaredIn(each, name))
    .find((each) => scalarOf(memberOf(each?.node, 'encrypted')) === 'true');
  if (!declared || platformOf(bundle) !== 'edge') return [];
  return select({ element: root }, 'Get/@assignTo').flatMap((node) => {
    const variable = valueAt(file.text, node);
    if (variable.startsWith('private.') || hasPlaceholder(variable)) return [];
    const message = `The map ${quote(name)} is encrypted, and Edge reads such a map only into a variable whose name starts with "private.". Write ${quote(`private.${variable}`)} here and wherever it is read.`;
    return { file, range: valueRangeOf(file.text, node), message, related: seeDeclaration(declared) };
  });
}

function withoutTls(
  { project }: Bundle,
  { name, file, range, element: server }: EnvironmentUse,
  lists: DeclaredList[],
): Report[] {
  const switches = select({ element: server }, '../../SSLInfo/Enabled');
  if (switches.some((each) => valueAt(file.text, each) !== 'false' || project?.replaces(each.element))) return [];
  const isPlain = (declared: Declared | undefined): boolean => {
    const enabled = scalarOf(
      memberOf(memberOf(declared?.node, 'sSLInfo') ?? memberOf(declared?.node, 'tlsInfo'), 'enabled'),
    );
    return scalarOf(memberOf(declared?.node, 'port')) === '443' && (enabled ?? 'false') === 'false';
  };
  const plain = lists.filter((each) => isPlain(declaredIn(each, name)));
  const declared = declaredIn(plain[0], name);
  if (!declared) return [];
  const hasSslInfo = select({ element: server }, '../../SSLInfo').length > 0;
  const here = hasSslInfo
    ? "in this connection's <SSLInfo>"
    : 'add <SSLInfo><Enabled>true</Enabled></SSLInfo> to this connection';
  const message = `The target server ${quote(name)} has the HTTPS port in ${list(plain.map(({ owner }) => quote(owner)))}, but TLS is on neither there nor here, so requests to it fail. Turn TLS on in its declaration, or ${here}.`;
  return [{ file, range, message, related: seeDeclaration(declared) }];
}

const withoutVersion = (name: string): string => name.replace(/[-_.]v?\d+$/i, '');

/** API products that misspell this proxy's name. If one spells it right, a similar name is taken for another proxy's. */
function misnamedInProducts(bundle: Bundle, project: Project, environments: Environments): Report[] {
  const named = listsOf(environments, 'apiProducts').flatMap(({ items }) =>
    items.flatMap(({ node, file }) => {
      const sources = itemsOf(memberOf(memberOf(node, 'operationGroup'), 'operationConfigs'));
      return [...itemsOf(memberOf(node, 'proxies')), ...sources].flatMap(
        (each) => jsonNameOf({ file }, each, 'apiSource') ?? [],
      );
    }),
  );
  const own = deployedNamesOf(bundle);
  if (bundle.endpoints.length === 0 || own.some(hasPlaceholder) || named.some(({ name }) => own.includes(name)))
    return [];
  return named.flatMap(({ name, file, range }) => {
    const isLike = (other: string): boolean =>
      nearMiss(name, [other]) !== undefined || withoutVersion(name) === other || withoutVersion(other) === name;
    if (hasPlaceholder(name) || project.neighbours.includes(name) || !own.some(isLike)) return [];
    const [deployedName = ''] = own;
    const suggestion = typoOf(name, [deployedName]);
    const message = `This product names the proxy ${quote(name)}, and no proxy beside it has that name, so Apigee may refuse the product.${didYouMean(suggestion, `The one here is ${quote(deployedName)}.`)}`;
    return { file, range, suggestion, message, category: 'deployment' };
  });
}
