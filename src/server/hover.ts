// Describes the fault, name or element under the pointer.
import type * as lsp from 'vscode-languageserver/node';
import { faultsReaching, handle, type Handling } from '../analysis/faults/handling';
import { nameTestsOf } from '../analysis/faults/name-tests';
import { policyFaultNamesOf } from '../analysis/faults/policy-fault-names';
import { ruleName } from '../analysis/faults/rule-label';
import { nameRangeOf } from '../analysis/structure/nodes';
import { mentionsAt } from '../analysis/symbols/mentions';
import { variableScopeOf } from '../analysis/variables/scope';
import { builtInNamed } from '../apigee/built-in-variables';
import { causeOfFault } from '../apigee/fault-causes';
import { lastPart, raisersOf } from '../apigee/faults';
import { rootDeclarations, shapeOf } from '../apigee/vocabulary';
import { isEndpoint } from '../bundle/endpoint';
import type { Bundle, FlowFile, Policy, SourceFile } from '../bundle/model';
import { policiesInScope } from '../bundle/policy-lookup';
import { unique } from '../collections';
import { redactionOf } from '../findings/diagnostic';
import { explainBuiltIn } from '../report/explain-variable';
import { nameOf } from '../sources/paths';
import { span, type Range } from '../text/range';
import { list } from '../text/words';
import { renaming } from '../xml/edits';
import { elementsAt } from '../xml/tree';
import { declarationAlong, documentationOf } from './declarations';
import { cursorAt, rangeInFile, type Cursor } from './positions';
import { EditorSession } from './session';

/** Paragraphs of plain text, and perhaps a piece of XML. */
interface HoverText {
  range: Range;
  paragraphs: (string | undefined)[];
  xml?: string;
}

const MAX_LINES_SHOWN = 20;
const MAX_XML_SHOWN = 2000;

export async function hover(
  session: EditorSession,
  client: lsp.ClientCapabilities,
  params: lsp.HoverParams,
): Promise<lsp.Hover | null> {
  const cursor = await cursorAt(session, params);
  const found = cursor && (hoverOnFault(cursor) ?? hoverOnName(cursor) ?? hoverOnMarkup(cursor));
  if (!found) return null;
  const paragraphs = found.paragraphs.flatMap((text) => (text ? redactionOf(cursor.file).apply(text) : []));
  const takesMarkdown = client.textDocument?.hover?.contentFormat?.[0] === 'markdown';
  const parts = takesMarkdown
    ? [...paragraphs.map(asMarkdown), found.xml && `\`\`\`\`xml\n${found.xml.replaceAll('````', '')}\n\`\`\`\``]
    : [...paragraphs, found.xml];
  return {
    range: rangeInFile(session.buffers, cursor.file, found.range),
    contents: { kind: takesMarkdown ? 'markdown' : 'plaintext', value: parts.filter(Boolean).join('\n\n') },
  };
}

function asMarkdown(text: string): string {
  return text.replace(/[\\`*<[\]&]|\b_|_\b/g, '\\$&');
}

function hoverOnFault({ bundle, file, offset }: Cursor): HoverText | undefined {
  for (const condition of bundle.conditions.filter(({ owner }) => owner.file === file)) {
    for (const { variable, other } of nameTestsOf(condition)) {
      const range = condition.text.sourceRange(other);
      if (offset < range.start || offset > range.end) continue;
      const name = lastPart(condition.text.value.slice(other.start, other.end).replace(/^"|"$/g, ''));
      const { policy } = policyFaultNamesOf(bundle, variable) ?? {};
      if (raisersOf(name).length > 0)
        return { range, paragraphs: describeFault(bundle, condition.owner, name, policy) };
    }
  }
  return undefined;
}

function describeFault(
  bundle: Bundle,
  owner: FlowFile,
  name: string,
  raiser: Policy | undefined,
): HoverText['paragraphs'] {
  const reaching = isEndpoint(owner) ? faultsReaching(bundle, owner) : [];
  const here = reaching.filter(({ fault, policy }) => fault.name === name && (!raiser || policy === raiser));
  const sources = here.length > 0 ? here : raisersOf(name);
  const statuses = unique(
    sources.flatMap(({ fault }) => (owner.kind === 'target' ? fault.targetStatus : undefined) ?? fault.status ?? []),
  ).map(String);
  const raisers = unique(raisersOf(name).map(({ type }) => type ?? 'Apigee itself'));

  return [
    `${name} is a fault${statuses.length > 0 ? ` with status ${list(statuses, 'or')}` : ''}. ${causeOfFault(name) ?? ''}`,
    here.length === 0 ? `It is raised by ${list(raisers, 'or')}.` : undefined,
    ...here.slice(0, MAX_LINES_SHOWN).map((occurrence) => {
      const { policy } = occurrence;
      return `Raised by ${policy ? `${policy.name} (${policy.type})` : 'Apigee itself'}. ${isEndpoint(owner) ? describeHandler(handle(bundle, owner, occurrence)) : ''}`;
    }),
  ];
}

function describeHandler({ outcome, rules: handlers }: Handling): string {
  const names = list(handlers.map(ruleName), 'or');
  if (outcome === 'handled') return `Handled by the FaultRule ${names}.`;
  if (outcome === 'unhandled') return 'No rule handles it.';
  return outcome === 'default'
    ? 'Handled by the DefaultFaultRule.'
    : `May be handled by ${names ? `the FaultRule ${names}` : 'the DefaultFaultRule'}.`;
}

function hoverOnName({ bundle, file, offset }: Cursor): HoverText | undefined {
  const [symbol] = mentionsAt(bundle, file.path, offset);
  if (!symbol) return undefined;
  const { kind, name, range } = symbol;
  if (kind === 'variable') return { range, paragraphs: describeVariable(bundle, name) };
  const policy = kind === 'policy' ? policiesInScope(bundle, name)[0] : undefined;
  if (policy) {
    const onFailure = policy.continueOnError ? ' The request goes on if it fails.' : '';
    const state = policy.enabled === false ? ' It is disabled.' : onFailure;
    const paragraphs = [
      `${name} is a policy of type ${policy.type}.${state}`,
      rootDeclarations.get(policy.type)?.summary,
    ];
    return { range, paragraphs, xml: policy.file === file ? undefined : excerptOfFile(policy.file) };
  }
  const called = kind === 'shared-flow' ? bundle.findSharedFlow(name)?.flowFiles[0] : undefined;
  const flowFile = kind === 'target' ? bundle.targets.find((target) => target.name === name) : called;
  return flowFile && flowFile.file !== file ? { range, paragraphs: [], xml: excerptOfFile(flowFile.file) } : undefined;
}

function excerptOfFile(file: SourceFile): string {
  const whole = redactionOf(file).text.slice(file.roots[0]?.start, file.roots[0]?.end);
  const shown = whole.slice(0, MAX_XML_SHOWN).split('\n', MAX_LINES_SHOWN).join('\n');
  return shown === whole ? whole : `${shown}\n...`;
}

function describeVariable(bundle: Bundle, name: string): HoverText['paragraphs'] {
  const scope = variableScopeOf(bundle);
  const setters = unique([
    ...scope.implicitWritersOf(name).map((policy) => policy.name),
    ...scope
      .explicitWritesOf(name)
      .filter((write) => write.name === name || !builtInNamed(write.name))
      .map((write) => write.policy?.name ?? nameOf(write.file.path)),
  ]);
  const meaning = explainBuiltIn(name);
  if (setters.length > 0) return [builtInNamed(name) && meaning, `${name} is set by ${list(setters)}.`];
  return [
    meaning ??
      `Nothing in this bundle or its shared flows sets ${name}.${scope.isClosed ? '' : ' A caller, or code that policy-lint cannot read, may.'}`,
  ];
}

function hoverOnMarkup({ file, offset }: Cursor): HoverText | undefined {
  const path = elementsAt(file.roots, offset);
  const element = path.at(-1);
  const declaration = declarationAlong(path.map(({ name }) => name));
  if (!element || !declaration) return undefined;
  const covers = ({ start, end }: Range): boolean => start <= offset && offset <= end;
  const attribute = element.attributes.find(({ start, name }) => covers(span(start, name.length)));
  const declared = attribute ? shapeOf(declaration).attributes.get(attribute.name) : declaration;
  const range = attribute ? nameRangeOf({ element, attribute }) : renaming(element, '').find(covers);
  const text = declared && documentationOf(declared);
  return range && text ? { range, paragraphs: [text] } : undefined;
}
