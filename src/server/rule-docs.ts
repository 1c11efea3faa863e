// Finds a rule's explanation in the reference that is installed with the server, so that it needs no network.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

interface Heading {
  uri: string;
  /** Counts from 0. */
  line: number;
}

const FOLDER = join(__dirname, '../docs/rules');

let headings: Map<string, Heading> | undefined;

/** Undefined where the installation lacks the docs. */
export function headingOfRule(id: string): Heading | undefined {
  return (headings ??= readHeadings()).get(id);
}

function readHeadings(): Map<string, Heading> {
  const found = new Map<string, Heading>();
  try {
    for (const path of readdirSync(FOLDER).map((name) => join(FOLDER, name)))
      for (const [line, text] of readFileSync(path, 'utf8').split('\n').entries())
        if (text.startsWith('## ')) found.set(text.slice('## '.length).trim(), { uri: pathToFileURL(path).href, line });
  } catch {
    // The action that explains a rule then shows its text in a message.
  }
  return found;
}
