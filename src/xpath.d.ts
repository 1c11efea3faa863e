/** Stands in for the package's own types, which would declare every global of a browser. */
export function parse(expression: string): { select(options: { node: unknown }): unknown[] };
