// Which bundles mean the same thing by a name. A proxy and the shared flows that it calls have one set of variables.
import type { Bundle } from '../../bundle/model';
import { policiesNamed, scopeOf } from '../../bundle/policy-lookup';
import { getOrCreate } from '../../collections';
import type { Mention, SymbolKind } from './mention';
import { mentionsIn, mentionsOfName } from './mentions';
import { embeddedPolicyNames } from './variable-mentions';

export interface NameUses {
  mentions: Mention[];
  /** The bundles that they lie in. */
  bundles: Bundle[];
}

/** `all` holds the bundles of the workspace, `home` among them. */
export function usesOf(symbol: Mention, home: Bundle, all: readonly Bundle[]): NameUses {
  const found = new Map<Bundle, Mention[]>();
  const mentionsFor = (bundle: Bundle): Mention[] =>
    getOrCreate(found, bundle, () => MENTIONS[symbol.kind](symbol, bundle, home));
  const bundles =
    symbol.kind === 'shared-flow'
      ? all
      : symbol.kind === 'policy' || symbol.kind === 'variable'
        ? linked(home, all, mentionsFor)
        : [home];
  return {
    bundles: bundles.filter((bundle) => mentionsFor(bundle).length > 0),
    mentions: bundles.flatMap(mentionsFor),
  };
}

function linked(home: Bundle, all: readonly Bundle[], mentionsFor: (bundle: Bundle) => Mention[]): Bundle[] {
  const reached = new Set([home]);
  for (const bundle of reached)
    for (const { bundles } of all.map(scopeOf))
      if (bundles.includes(bundle)) for (const other of bundles) if (mentionsFor(other).length > 0) reached.add(other);
  return [...reached];
}

const byName = (symbol: Mention, bundle: Bundle): Mention[] => mentionsOfName(bundle, symbol);

const MENTIONS: Record<SymbolKind, (symbol: Mention, bundle: Bundle, home: Bundle) => Mention[]> = {
  target: byName,
  resource: byName,
  variable: byName,
  policy: (symbol, bundle, home) => {
    if (bundle === home) return byName(symbol, bundle);
    // A bundle with a policy of that name means its own.
    if (policiesNamed(bundle, symbol.name).length > 0) return [];
    const names = [symbol.name, ...scopeOf(bundle).policies.map(({ name }) => name)];
    return [
      ...embeddedPolicyNames(bundle, names),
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
