interface Cache<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

export function getOrCreate<K, V>(cache: Cache<K, V>, key: K, create: (key: K) => V): V {
  const found = cache.get(key);
  if (found !== undefined || cache.has(key)) return found as V;
  const created = create(key);
  cache.set(key, created);
  return created;
}

export type NonEmpty<T> = [T, ...T[]];

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, NonEmpty<T>> {
  const groups = new Map<K, NonEmpty<T>>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function firstOfEach<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return Array.from(groupBy(items, keyOf).values(), ([first]) => first);
}

/** The items whose key an earlier item has. */
export function repeatsAmong<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const firsts = new Set(firstOfEach(items, keyOf));
  return items.filter((item) => !firsts.has(item));
}

/** Like `push`, but a first item gets a new array, since V8 would reserve room for 17 and most lists stay at one. */
export function appended<T>(items: T[], item: T): T[] {
  if (items.length === 0) return [item];
  items.push(item);
  return items;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/**
 * Remembers a result in a hidden property of its argument. With a WeakMap a large run takes a third more memory, since
 * its values outlive each minor garbage collection. Call it once, at the top of a file; elsewhere use `memoize`.
 */
export function memoizeByObject<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const slot = Symbol('memo');
  return (key: K & { [slot]?: V }) => {
    if (!(slot in key)) Object.defineProperty(key, slot, { value: compute(key), configurable: true });
    return key[slot] as V;
  };
}

/** Remembers each result for as long as the returned function lives. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new Map<K, V>();
  return (key) => getOrCreate(cache, key, compute);
}

/** Computes a result on first use, and keeps it. */
export function once<V>(compute: () => V): () => V {
  let result: { value: V } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Copies a text that is kept for long, since V8's slice of a string keeps the whole file alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

const MAX_CACHED_TEXTS = 10_000;

/** Remembers results by text, and starts afresh when full so that a long watch cannot grow without end. */
export function memoizeByText<V>(compute: (text: string) => V, capacity = MAX_CACHED_TEXTS): (text: string) => V {
  const cache = new Map<string, V>();
  return (text) => {
    const found = cache.get(text);
    if (found !== undefined || cache.has(text)) return found as V;
    if (cache.size >= capacity) cache.clear();
    const key = detached(text);
    const value = compute(key);
    cache.set(key, value);
    return value;
  };
}

/** Orders by code unit, so that output does not depend on the locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** In `items`, which ascend by key, the last index whose key is at most `limit`; -1 when there is none. */
export function lastIndexUpTo<T>(items: readonly T[], limit: number, keyOf: (item: T) => number): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(items[middle] as T) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
