// Which bundles mean the same thing by a name. A proxy, its shared flows and its flow hooks have one set of variables.
import type { Bundle } from '../../bundle/model';
import { flowHooksOf, policiesNamed, scopeOf } from '../../bundle/policy-lookup';
import { firstOfEach, getOrCreate, memoizeByObject, unique } from '../../collections';
import { accessesOf } from '../variables/accesses';
import { embeddedPolicyNames } from './embedded-names';
import type { Mention, SymbolKind } from './mention';
import { mentionsIn, mentionsOfName } from './mentions';
import { variableMentions } from './variable-mentions';

export interface NameUses {
  mentions: Mention[];
  /** The bundles that they lie in. */
  bundles: Bundle[];
}

/** The bundle and all that may run in one request to it: its shared flows, its flow hooks and theirs. */
export const bundlesRunBy = memoizeByObject((bundle: Bundle): Bundle[] =>
  unique([bundle, ...flowHooksOf(bundle)].flatMap((each) => (each ? scopeOf(each).bundles : []))),
);

/** The bundles that may run in one request with any of the given ones, and those too. */
export function bundlesRunWith(given: readonly Bundle[], all: readonly Bundle[]): Bundle[] {
  const groups = all.map(bundlesRunBy).filter((group) => group.some((bundle) => given.includes(bundle)));
  return unique([...given, ...groups.flat()]);
}

/** False where no other bundle can use its names, so that the workspace need not be read. */
export function mayShareNames(bundle: Bundle): boolean {
  return (
    bundle.sharedFlowNames.length > 0 ||
    bundle.policies.some(({ type }) => type === 'FlowCallout') ||
    flowHooksOf(bundle).length > 0 ||
    bundle.build.isDependency()
  );
}

/** `all` holds the bundles of the workspace, `home` among them. */
export function usesOf(symbol: Mention, home: Bundle, all: readonly Bundle[]): NameUses {
  const found = new Map<Bundle, Mention[]>();
  const mentionsFor = (bundle: Bundle): Mention[] =>
    getOrCreate(found, bundle, () => MENTIONS[symbol.kind](symbol, bundle, home, all));
  const reached = new Set(symbol.kind === 'shared-flow' ? all : [home]);
  if (symbol.kind === 'policy' || symbol.kind === 'variable')
    for (const bundle of reached)
      for (const other of bundlesRunWith([bundle], all)) if (mentionsFor(other).length > 0) reached.add(other);
  const bundles = [...reached].filter((bundle) => mentionsFor(bundle).length > 0);
  return { bundles, mentions: bundles.flatMap(mentionsFor) };
}

const byName = (symbol: Mention, bundle: Bundle): Mention[] => mentionsOfName(bundle, symbol);

type Finder = (symbol: Mention, bundle: Bundle, home: Bundle, all: readonly Bundle[]) => Mention[];

const MENTIONS: Record<SymbolKind, Finder> = {
  target: byName,
  resource: byName,
  variable: (symbol, bundle, _home, all) => {
    // A shared flow may read a member of a message that only its caller makes.
    const writes = bundlesRunWith([bundle], all).flatMap((each) => accessesOf(each).writes);
    const mentions = variableMentions(bundle, writes).filter(({ name }) => name === symbol.name);
    return firstOfEach([...mentions, ...byName(symbol, bundle)], ({ file, range }) => `${range.start} ${file.path}`);
  },
  policy: (symbol, bundle, home) => {
    if (bundle === home) return byName(symbol, bundle);
    // A bundle with a policy of that name means its own.
    if (policiesNamed(bundle, symbol.name).length > 0) return [];
    return [
      ...embeddedPolicyNames(bundle, [...policiesNamed(home, symbol.name), ...scopeOf(bundle).policies]),
      ...byName(symbol, bundle).filter(({ role, file }) => role === 'reference' && file.place === 'policies'),
    ].filter(({ name }) => name === symbol.name);
  },
  'shared-flow': (symbol, bundle, home) => {
    const callee = symbol.role === 'reference' ? home.findSharedFlow(symbol.name) : home;
    return mentionsIn(bundle).filter(({ kind, role, name }) => {
      if (kind !== 'shared-flow') return false;
      if (role !== 'reference') return bundle === callee;
      return callee ? bundle.findSharedFlow(name) === callee : name === symbol.name;
    });
  },
};

/** The bundle that defines a policy which `from` names: itself, or a shared flow that it calls. */
export function definingBundle({ kind, name }: Mention, from: Bundle): Bundle {
  return (
    (kind === 'policy' ? scopeOf(from).bundles.find((bundle) => policiesNamed(bundle, name).length > 0) : undefined) ??
    from
  );
}
