import { lastIndexUpTo } from '../collections';
import type { Range } from './range';

export interface Position {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns, both counted from 1. LF, CRLF and CR all end a line. */
export class LineIndex {
  private readonly starts: number[] = [0];

  constructor(private readonly text: string) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
  }

  positionOf(offset: number): Position {
    const index = lastIndexUpTo(this.starts, offset, (start) => start);
    return { line: index + 1, column: offset - (this.starts[index] ?? 0) + 1 };
  }

  /** The line's text, without its line end. */
  rangeOfLine(line: number): Range {
    const start = this.starts[line - 1] ?? this.text.length;
    const next = this.starts[line];
    if (next === undefined) return { start, end: this.text.length };
    return { start, end: next - (this.text.startsWith('\r\n', next - 2) ? 2 : 1) };
  }
}
