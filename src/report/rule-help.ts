import type { Example, Rule } from '../rules/rule';
import { list } from '../text/words';

/** The right example leaves out the files that it shares with the wrong one. */
function examplesOf({ docs: { wrong, right } }: Rule): [title: string, files: [path: string, content: string][]][] {
  const changed = (example: Example): [string, string][] =>
    Object.entries(example).filter(([path, content]) => wrong[path] !== content);
  return [
    ['Wrong', Object.entries(wrong)],
    ['Right', changed(right)],
  ];
}

function facts({ defaultLevel, category, otherCategories, fixes }: Rule, option: string): string {
  const others = otherCategories ? `; some findings are ${list(otherCategories, 'or')}` : '';
  return `Default: ${defaultLevel}. Category: ${category}${others}.${fixes === undefined ? '' : ` ${option} fixes ${fixes}.`}`;
}

function listing(files: [path: string, content: string][]): string {
  return files.map(([path, content]) => `<!-- ${path} -->\n${content}`).join('\n\n');
}

export function ruleAsText(rule: Rule): string {
  const examples = examplesOf(rule).map(([title, files]) => `${title}:\n\n${listing(files).replace(/^(?=.)/gm, '  ')}`);
  return `${[`${rule.id}: ${rule.docs.summary}`, rule.docs.why, facts(rule, '--fix'), ...examples].join('\n\n')}\n`;
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[<>*_[\]$|]/g, '\\$&');
}

export function ruleAsMarkdown(rule: Rule): string {
  const examples = examplesOf(rule).map(([title, files]) => `${title}:\n\n\`\`\`xml\n${listing(files)}\n\`\`\``);
  return `${[escapeMarkdown(rule.docs.summary), escapeMarkdown(rule.docs.why), facts(rule, '`--fix`'), ...examples].join('\n\n')}\n`;
}
