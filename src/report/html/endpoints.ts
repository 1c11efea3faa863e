// Draws each endpoint's Steps in running order, with its findings marked and its fault table beside it.
import type { EndpointMap } from '../../analysis/faults/fault-map';
import type { FlowFileOutline, LineSpan, PartOutline, StepOutline } from '../../run/outline';
import type { RouteTable } from '../../run/routes';
import type { Finding } from '../../types';
import { groupFaults, type FaultGroup } from '../fault-groups';
import { LIMITS_NOTE, wordTable } from '../route-words';
import { markup, type Markup } from './markup';

/** The findings of a file, each with its place in the report. */
export type FindingsByPath = ReadonlyMap<string, readonly { finding: Finding; id: string }[]>;

const MAX_MARKS = 5;

export function drawFlowFile(
  { label, path, lanes, faults, routes }: FlowFileOutline,
  findings: FindingsByPath,
): Markup {
  const fileFindings = findings.get(path) ?? [];
  const containsLine = ({ first, last }: LineSpan, line: number): boolean => first <= line && line <= last;
  const drawMarks = (found: typeof fileFindings): Markup[] =>
    found
      .slice(0, MAX_MARKS)
      .map(
        ({ finding, id }) =>
          markup`<a class="${finding.severity}" href="#${id}">${finding.severity}: ${finding.rule}</a>`,
      );
  const drawCondition = (condition: string | undefined): Markup | false =>
    condition !== undefined && markup`<code>if ${unbrokenWords(condition)}</code>`;
  const drawStep = (step: StepOutline): Markup => {
    const found = [
      ...fileFindings.filter(({ finding }) => containsLine(step, finding.line)),
      ...(findings.get(step.policyPath ?? '') ?? []),
    ];
    return markup`<li>${step.name}<small>${step.type}</small>${drawCondition(step.condition)}${drawMarks(found)}</li>`;
  };
  const allSteps = lanes.flatMap(({ parts }) => parts.flatMap(({ steps }) => steps));
  const outsideSteps = fileFindings.filter(({ finding }) => !allSteps.some((step) => containsLine(step, finding.line)));
  const drawPart = (part: PartOutline): Markup =>
    markup`<div class="part"><b>${part.title}</b>${drawCondition(part.condition)}${drawMarks(outsideSteps.filter(({ finding }) => containsLine(part, finding.line)))}<ol>${part.steps.map(drawStep)}</ol></div>`;
  const drawn = lanes.map(({ title, parts }) => markup`<div><h4>${title}</h4>${parts.map(drawPart)}</div>`);
  return markup`<h3>${label}</h3>${routes && routeTable(routes)}<div class="pair"><div class="lanes">${drawn.length > 0 ? drawn : markup`<p class="soft">No Steps.</p>`}</div>${faults && faultTable(faults)}</div>\n`;
}

/** Wraps each word in a span, because a browser would otherwise break a line after a hyphen too. */
function unbrokenWords(text: string): Markup[] {
  return text.split(' ').map((word, index) => markup`${index > 0 && ' '}<span>${word}</span>`);
}

function faultTable({ rows, notes }: EndpointMap): Markup {
  const { sections, footnote } = groupFaults(rows, false);
  const drawGroup = ({ faults, status, handler, outcome, canBeHandled }: FaultGroup): Markup =>
    markup`<tr><td>${faults.map((name, index) => markup`${index > 0 && ', '}<span>${name}</span>`)}</td><td class="number">${status}</td><td class="${canBeHandled ? outcome : 'soft'}">${unbrokenWords(handler)}</td></tr>`;
  const body = sections.map(
    ({ policies, groups }) =>
      markup`<tr><td colspan="3" class="policy">${unbrokenWords(policies.join(', '))}</td></tr>${groups.map(drawGroup)}`,
  );
  const remarks = [footnote ?? [], notes].flat().map((note) => markup`<p><small>${note}</small></p>`);
  return markup`<div class="faults"><h4>Faults</h4><table><tr><th>Fault</th><th class="number">Status</th><th>Handled by</th></tr>${body}</table>${remarks}</div>`;
}

function routeTable(table: RouteTable): Markup {
  const { headings, rows, footnotes } = wordTable(table);
  const drawn = rows.map(
    ({ verbs, paths, outcomes: [checks, end], isAlarming }) =>
      markup`<tr><td>${verbs}</td><td>${paths.map((path, index) => markup`${index > 0 && ', '}<span>${path}</span>`)}</td><td class="${isAlarming && 'warning'}">${unbrokenWords(checks)}</td><td>${unbrokenWords(end)}</td></tr>`,
  );
  const remarks = [...footnotes, LIMITS_NOTE].map((note) => markup`<p><small>${note}</small></p>`);
  return markup`<div class="faults routes"><h4>Routes below ${table.basePath || '/'}</h4><table><tr>${headings.map((each) => markup`<th>${each}</th>`)}</tr>${drawn}</table>${remarks}</div>`;
}
