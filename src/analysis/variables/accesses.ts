// The reads and writes of variables in a bundle's own files.
import { variableFactsOf } from '../../apigee/policy-variables';
import { rootDeclarations } from '../../apigee/vocabulary';
import type { Bundle, Condition, Policy, SourceFile } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { memoizeByObject } from '../../collections';
import { innerRange, nodesOf, operandsOf, type ParsedCondition, type PlacedNode } from '../../languages/condition/ast';
import { parseCondition } from '../../languages/condition/parse';
import type { ScriptName } from '../../languages/script/script';
import { variablesReadBy } from '../../languages/template/parse';
import { span, type Range } from '../../text/range';
import { plainTextOf } from '../../xml/text';
import { childOf } from '../../xml/tree';
import { scriptsOf, type PolicyScript } from '../scripts/scripts';
import { isTemplateText, rangeInText, templatePartsOf, typedTextsOf, type TypedText } from './typed-texts';

export interface Access {
  name: string;
  file: SourceFile;
  /** Where a part of the name, by default all of it, was written. */
  locate: (part?: Range) => Range;
  policy?: Policy;
  text?: TypedText;
}

export interface VariableRead extends Access {
  via: 'condition' | 'name' | 'template' | 'script';
  /** A default or a test for null shows that the author expects it to be unset at times. */
  isOptional: boolean;
  condition?: Condition;
  /** Its node in a condition, with that node's parent. */
  placed?: PlacedNode;
}

export interface VariableWrite extends Access {
  /** A message also sets every name below it; a prefix, every name that starts with it. */
  extent: 'value' | 'message' | 'prefix';
}

export interface Accesses {
  reads: VariableRead[];
  writes: VariableWrite[];
  /** These may set variables other than `writes`. */
  opaquePolicies: Set<Policy>;
}

const PLAIN_NAME = /^[A-Za-z_][\w.-]*$/;

function locator(name: string, start: number, toSource: (range: Range) => Range): Access['locate'] {
  return (part = span(0, name.length)) => toSource({ start: start + part.start, end: start + part.end });
}

export const accessesOf = memoizeByObject((bundle: Bundle): Accesses => {
  const accesses: Accesses = {
    reads: [],
    writes: [],
    opaquePolicies: new Set(
      bundle.policies.filter(({ type }) => variableFactsOf(type).opaque ?? !rootDeclarations.has(type)),
    ),
  };
  for (const condition of bundle.conditions)
    addConditionReads(accesses, condition.parsed, { file: condition.owner.file, condition }, (range) =>
      condition.text.sourceRange(range),
    );
  for (const text of typedTextsOf(bundle)) addText(accesses, text);
  for (const script of scriptsOf(bundle)) addScript(accesses, script);
  return accesses;
});

function addConditionReads(
  { reads }: Accesses,
  parsed: ParsedCondition,
  { file, condition, policy }: Pick<VariableRead, 'file' | 'condition' | 'policy'>,
  toSource: (range: Range) => Range,
): void {
  for (const placed of nodesOf(parsed)) {
    const { node, parent } = placed;
    if (node.kind !== 'variable') continue;
    const isOptional =
      parent?.kind === 'comparison' &&
      operandsOf(parent).some((side) => side.kind === 'literal' && side.type === 'null');
    const locate = locator(node.name, innerRange(node).start, toSource);
    reads.push({ file, condition, policy, name: node.name, via: 'condition', isOptional, placed, locate });
  }
}

function addText(accesses: Accesses, text: TypedText): void {
  const { file, policy, kind, value } = text;
  const toSource = (range: Range): Range => rangeInText(text, range);
  const read = (name: string, start: number, via: VariableRead['via'], isOptional: boolean): void => {
    accesses.reads.push({ name, file, policy, text, via, isOptional, locate: locator(name, start, toSource) });
  };
  const write = (written: string, start: number, extent: VariableWrite['extent']): void => {
    const prefixElement = policy && variableFactsOf(policy.type).prefixFrom;
    const prefix = prefixElement && childText(policy, prefixElement);
    const name = prefix ? `${prefix}.${written}` : written;
    const locate = locator(written, start, toSource);
    // Where a build or a template completes the name, only the start is known.
    const fixed = /^[^{$@#%]*/.exec(name)?.[0] ?? '';
    if (fixed === '' && policy) accesses.opaquePolicies.add(policy);
    else accesses.writes.push({ name: fixed, file, policy, text, locate, extent: fixed === name ? extent : 'prefix' });
  };

  if (kind === 'OutputVariable' || kind === 'OutputMessage')
    write(value, 0, kind === 'OutputMessage' ? 'message' : 'value');
  else if (kind === 'CapturePattern')
    for (const { 1: name = '', index } of value.matchAll(/(?<!%)\{([^{}]+)\}/g)) write(name, index + 1, 'value');
  else if (kind === 'ConditionText') addConditionReads(accesses, parseCondition(value), { file, policy }, toSource);
  else if (kind === 'VariableName' || kind === 'MessageName') {
    if (PLAIN_NAME.test(value)) read(value, 0, 'name', hasFallback(text));
  }
  if (!isTemplateText(text) && kind !== 'Undeclared' && !isTemplateSource(text)) return;
  for (const part of templatePartsOf(text)) {
    const toleratesUnset = part.kind === 'call' && part.callee.name === 'firstnonnull';
    for (const { name, start, fallback } of variablesReadBy(part))
      read(name, start, 'template', toleratesUnset || fallback !== undefined || !isTemplateText(text));
  }
}

/** A Value or Property may hold a template that something else expands. */
function isTemplateSource({ kind, element }: TypedText): boolean {
  return element.name === 'Property' || (kind === 'Literal' && element.name === 'Value');
}

function hasFallback({ file, element, attribute }: TypedText): boolean {
  return attribute
    ? plainTextOf(file.text, element) !== ''
    : element.parent !== undefined && childOf(element.parent, 'Value') !== undefined;
}

function addScript(accesses: Accesses, { policy, file, reads, writes, opaque, locate }: PolicyScript): void {
  if (opaque) accesses.opaquePolicies.add(policy);
  const access = ({ name, start }: ScriptName): Access => ({
    name,
    file,
    policy,
    locate: locator(name, start, locate),
  });
  for (const read of reads)
    if (!read.isPrefix && PLAIN_NAME.test(read.name))
      accesses.reads.push({ ...access(read), via: 'script', isOptional: false });
  for (const write of writes) accesses.writes.push({ ...access(write), extent: write.isPrefix ? 'prefix' : 'value' });
}
