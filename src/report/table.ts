/** Lines of left-aligned columns. */
export function table(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd());
}

/** Joins the items with commas, in lines of about `width` characters. */
export function wrapList(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length + 2 <= width) lines[lines.length - 1] = `${last}, ${item}`;
    else lines.push(item);
  }
  return lines.map((line, index) => (index < lines.length - 1 ? `${line},` : line));
}

/** Breaks at spaces. A longer word is cut only with `cutsWords`, since a cut name or path cannot be searched for. */
export function wrapText(text: string, width: number, cutsWords = true): string[] {
  if (text.length <= width) return [text];
  const lines: string[] = [];
  for (let word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) {
      lines[lines.length - 1] = `${last} ${word}`;
      continue;
    }
    while (cutsWords && word.length > width) {
      const cut = word.slice(0, width).search(/(?<=[-./_])[^-./_]*$/);
      lines.push(word.slice(0, cut > 0 ? cut : width));
      word = word.slice(cut > 0 ? cut : width);
    }
    lines.push(word);
  }
  return lines;
}

/** Breaks each line that is too long at spaces. A row of a table goes on under its last column, if that leaves room. */
export function fitToWidth(text: string, width = Infinity): string {
  const fit = (line: string): string[] => {
    if (line.length <= width) return [line];
    const lastColumn = /^.*\S {2,}(?=\S)/.exec(line)?.[0];
    const indent = /^ */.exec(line)?.[0] ?? '';
    const head = lastColumn ?? indent;
    const isRoomy = width - head.length >= NARROWEST_COLUMN;
    const margin = isRoomy ? ' '.repeat(head.length) : `${indent}    `;
    const rest = wrapText(line.slice(head.length), width - margin.length, false).map(
      (part, index) => (isRoomy && index === 0 ? head : margin) + part,
    );
    return isRoomy
      ? rest
      : [
          ...wrapText(head.trim().replace(/ {2,}/g, '  '), width - indent.length, false).map((part) => indent + part),
          ...rest,
        ];
  };
  return text.split('\n').flatMap(fit).join('\n');
}

const NARROWEST_COLUMN = 30;
