// One self-contained page for a CI artifact.
import { createHash } from 'node:crypto';
import { compareText, groupBy, unique } from '../../collections';
import type { Diagnostic } from '../../findings/diagnostic';
import { CATEGORIES } from '../../rules/categories';
import { rules } from '../../rules/index';
import { relativePath } from '../../sources/paths';
import type { Formatter } from '../formatter';
import { PLAIN } from '../palette';
import { tally } from '../statistics';
import { closingLine, isTidyUp } from '../text';
import { drawFlowFile } from './endpoints';
import { FILTER_SCRIPT } from './filter-script';
import { markup, Markup } from './markup';
import { PAGE_STYLE } from './style';

const NO_BUNDLE = '(outside any bundle)';

export const formatHtml: Formatter = (run, context) => {
  const bundleName = (root: string | undefined): string =>
    root === undefined ? NO_BUNDLE : relativePath(run.cwd, root) || '.';
  const errorsFirst = run.diagnostics.toSorted(
    (a, b) => compareText(a.finding.severity, b.finding.severity) || Number(isTidyUp(a)) - Number(isTidyUp(b)),
  );
  const entries = errorsFirst.map((diagnostic, index) => ({
    ...diagnostic,
    id: `finding-${index + 1}`,
    bundle: bundleName(diagnostic.root),
  }));
  const groups = {
    rule: groupBy(entries, ({ finding }) => finding.rule),
    bundle: groupBy(entries, ({ bundle }) => bundle),
  };
  const byPath = groupBy(entries, ({ path }) => path);
  const outlines = new Map(run.outlines.map(({ root, flowFiles }) => [bundleName(root), flowFiles]));
  const names = unique([...tally(groups.bundle).map(({ key }) => key), ...[...outlines.keys()].sort(compareText)]);
  const hasErrors = (name: string): number => Number(groups.bundle.get(name)?.[0].finding.severity === 'error');
  const sections = names
    .toSorted((a, b) => hasErrors(b) - hasErrors(a))
    .map((name, index) => ({ name, id: `bundle-${index + 1}`, found: groups.bundle.get(name) ?? [] }));
  const bundles = sections.map(({ name, id, found }) => {
    const drawn = (outlines.get(name) ?? []).map((each) => drawFlowFile(each, byPath));
    const endpoints =
      drawn.length > 0 &&
      markup`<details class="endpoints" id="${id}-endpoints"${sections.length <= 3 && ' open'}><summary>Endpoints and faults</summary>${drawn}</details>`;
    const jump = drawn.length > 0 && markup`<a href="#${id}-endpoints">Endpoints</a>`;
    return markup`<section class="bundle" id="${id}" data-bundle="${name}"><h2>${name} ${jump}</h2>${found.length > 0 ? found.map(drawFinding) : markup`<p class="soft">No findings.</p>`}${endpoints}</section>\n`;
  });
  const contents = sections.map(({ name, id, found }) => {
    const errors = found.filter(({ finding }) => finding.severity === 'error').length;
    return countRow(markup`<a href="#${id}">${name}</a>`, errors, found.length - errors);
  });
  const byRule = tally(groups.rule).map(({ key, errors, warnings }) =>
    countRow(markup`<a href="#findings" data-filter="rule">${key}</a>`, errors, warnings),
  );
  const gaps = [...run.problems, ...run.unchecked.map(({ file, reason }) => `Not checked, as ${reason}: ${file}`)];
  const scriptHash = createHash('sha256').update(FILTER_SCRIPT).digest('base64');
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>policy-lint report</title><style>${new Markup(PAGE_STYLE)}</style></head><body>
<h1>policy-lint report</h1><p>${closingLine(run, { ...context, palette: PLAIN }).trim()}</p>
${gaps.length > 0 && markup`<details${run.problems.length > 0 && ' open'}><summary>What went unchecked</summary><ul>${gaps.map((gap) => markup`<li>${gap}</li>`)}</ul></details>`}
${sections.length > 0 && markup`<nav class="pair">${countTable('bundle', contents)}${byRule.length > 0 && countTable('rule', byRule)}</nav>`}
<main id="findings">
<form hidden>${choice('severity', ['error', 'warning'])}${choice('category', Object.keys(CATEGORIES))}${choice('rule', groups.rule.keys())}${choice('bundle', names)}<input name="words" type="search" placeholder="Search" aria-label="Search"><output></output><a href="#top">Top</a></form>
${bundles}</main>
<script>${new Markup(FILTER_SCRIPT)}</script></body></html>
`.text;
};

function choice(name: string, values: Iterable<string>): Markup {
  const options = [...values].sort(compareText).map((value) => markup`<option value="${value}">${value}</option>`);
  return markup`<select name="${name}" aria-label="${name}"><option value="">Any ${name}</option>${options}</select>`;
}

function countRow(link: Markup, errors: number, warnings: number): Markup {
  return markup`<tr><td>${link}</td><td class="number error">${errors || ''}</td><td class="number warning">${warnings || ''}</td></tr>`;
}

function countTable(name: string, rows: readonly Markup[]): Markup {
  return markup`<div><h2>By ${name}</h2><div class="counts"><table><tr><th></th><th class="number">Errors</th><th class="number">Warnings</th></tr>${rows}</table></div></div>`;
}

function drawFinding({
  finding,
  excerpt: { text, marked },
  id,
  bundle,
}: Diagnostic & { id: string; bundle: string }): Markup {
  const { file, line, column, severity, category, rule, message, suggestion, related = [] } = finding;
  const docs = rules.find((each) => each.id === rule)?.docs;
  return markup`<article id="${id}" data-severity="${severity}" data-category="${category}" data-rule="${rule}" data-bundle="${bundle}">
<p><b class="${severity}">${severity}</b> <code>${rule}</code> <span class="category">${category}</span> <span class="soft">${file}:${line}:${column}</span></p><p>${message}</p>
${text.trim() !== '' && markup`<pre><span class="soft">${line} | </span>${text.slice(0, marked.start).trimStart()}<mark>${text.slice(marked.start, marked.end)}</mark>${text.slice(marked.end)}</pre>`}
${suggestion !== undefined && markup`<p>Suggestion: <code>${suggestion}</code></p>`}${related.map((other) => markup`<p><small>See ${other.file}:${other.line}: ${other.message}</small></p>`)}
<details><summary class="soft">About this rule</summary><p>${docs?.summary} ${docs?.why}</p></details></article>\n`;
}
