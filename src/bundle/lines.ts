import { perObject } from '../collections';
import { LineIndex } from '../text/lines';
import type { SourceFile } from './model';

export const linesOf = perObject((file: SourceFile) => new LineIndex(file.text));
