export type Palette = Record<'error' | 'warning' | 'good' | 'strong' | 'faint', (text: string) => string>;

const unchanged = (text: string): string => text;

export const PLAIN: Palette = {
  error: unchanged,
  warning: unchanged,
  good: unchanged,
  strong: unchanged,
  faint: unchanged,
};

export async function loadPalette(color: boolean): Promise<Palette> {
  if (!color) return PLAIN;
  const chalk = new (await import('chalk')).Chalk({ level: 1 });
  return { error: chalk.red.bold, warning: chalk.yellow.bold, good: chalk.green, strong: chalk.bold, faint: chalk.dim };
}
