// What the sources of completion are given, and what they return.
import * as lsp from 'vscode-languageserver/node';
import type { EditorSession, FileInBundle } from '../session';

export interface Candidate {
  label: string;
  kind: lsp.CompletionItemKind;
  detail?: string;
  documentation?: string;
  /** What to insert in place of the label. `$0` marks where the cursor goes. */
  snippet?: string;
  /** The cursor then stands where there are values or names to offer. */
  leadsToList?: boolean;
}

/** The candidates, in order of likelihood, each of which replaces the text that was `typed`. */
export interface Completions {
  typed: string;
  candidates: Candidate[];
  /** The characters that a name here is made of. Those after the cursor are replaced too. */
  rest?: RegExp;
}

export interface CompletionSite extends FileInBundle {
  session: EditorSession;
  /** The text on each side of the cursor. */
  before: string;
  after: string;
  /** The character that opened the list unasked. */
  trigger: string | undefined;
}

export const NOTHING: Completions = { typed: '', candidates: [] };

export function valueCandidates(values: readonly string[]): Candidate[] {
  return values.map((label) => ({ label, kind: lsp.CompletionItemKind.Value }));
}
