/** Stands in for the package's own types, which would declare every global of a browser. */
export function parse(expression: string): {
  /** Only a set of nodes has the method. */
  evaluate(options: { node: unknown; namespaces: (prefix: string) => string }): { toUnsortedArray?(): unknown[] };
};
