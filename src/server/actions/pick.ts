// Asks the user to choose from a long list.
import { extrasOf, type ServerContext } from '../context';

interface Item {
  label: string;
  detail?: string;
}

const MAX_BUTTONS = 9;

/** Resolves to the label, or to undefined when the user cancels. */
export async function pick(context: ServerContext, title: string, items: Item[]): Promise<string | undefined> {
  const { client, connection } = context;
  if (extrasOf(client).pick)
    return (await connection.sendRequest<string | null>('policy-lint/pick', { title, items })) ?? undefined;
  // The protocol has only buttons, so a long list is narrowed by alphabetical ranges first.
  const labels = items.map(({ label }) => label).sort((a, b) => a.localeCompare(b, 'en'));
  const size = Math.ceil(labels.length / MAX_BUTTONS);
  const ranges = new Map<string, string[]>();
  while (labels.length > 0) {
    const range = labels.splice(0, size);
    ranges.set(range.filter((_, index) => index === 0 || index === range.length - 1).join(' to '), range);
  }
  const buttons = Array.from(ranges.keys(), (text) => ({ title: text }));
  const chosen = ranges.get((await connection.window.showInformationMessage(title, ...buttons))?.title ?? '') ?? [];
  if (chosen.length <= 1) return chosen[0];
  return pick(
    context,
    title,
    chosen.map((label) => ({ label })),
  );
}
