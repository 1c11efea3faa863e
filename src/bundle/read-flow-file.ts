// Reads the Steps, Conditions, Flows and rules of an endpoint, a shared flow or a fragment.
import type { ParsedCondition } from '../languages/condition/ast';
import { parseCondition } from '../languages/condition/parse';
import { patternWeightOf } from '../languages/condition/weight';
import { limits } from '../limits';
import { hasPlaceholder } from '../text/placeholders';
import type { Range } from '../text/range';
import { count } from '../text/words';
import { gapsOf, MappedText, textOf } from '../xml/text';
import { attributeOf, childOf, childrenOf, type Container, type XmlElement } from '../xml/tree';
import { arrangeEndpoint, type EndpointParts } from './endpoint';
import type { Condition, Conditional, Flow, FlowFile, Phase, Reference, RouteRule, SourceFile, Step } from './model';
import { stemOf } from './read-policy';

/** A Step keeps this reference until all the policies of its bundle have been read. */
const UNRESOLVED: Reference = { match: 'undecidable', policy: undefined };

const PHASES = new Map<string, Phase>([
  ['FaultRule', 'fault'],
  ['DefaultFaultRule', 'fault'],
  ['PostClientFlow', 'post-client'],
]);
const FLOWS = new Set(['PreFlow', 'Flow', 'PostFlow', 'PostClientFlow', 'EventFlow']);
const LISTS = new Set(['FaultRules', 'Flows', 'Request', 'Response']);

export function readFlowFile(file: SourceFile, kind: FlowFile['kind']): FlowFile {
  const [root] = file.roots;
  const name = (root && attributeOf(root, 'name')?.value) ?? stemOf(file);
  const flowFile: FlowFile = {
    kind,
    file,
    name,
    steps: [],
    conditions: [],
    allRules: [],
    misplaced: [],
    templated: !root,
  };
  const reader = new FlowFileReader(flowFile);
  if (kind === 'fragment')
    reader.readChildren({ children: file.roots, contentStart: 0, contentEnd: file.text.length }, 'anywhere', false);
  else if (root) reader.readChildren(root, kind === 'shared-flow' ? 'anywhere' : 'flow', false);
  return kind === 'proxy' || kind === 'target' ? arrangeEndpoint(flowFile, kind, reader) : flowFile;
}

class FlowFileReader implements EndpointParts {
  readonly flows: Flow[] = [];
  readonly routeRules: RouteRule[] = [];
  private readonly text: string;
  private readonly mayBeTemplate: boolean;
  private conditionLength = 0;
  private patternWeight = 0;

  constructor(private readonly owner: FlowFile) {
    this.text = owner.file.text;
    this.mayBeTemplate = hasPlaceholder(this.text);
  }

  /** An element is `optional` when it stands between two placeholders, in a branch that the build may drop. */
  readChildren(parent: Container, phase: Phase, optional: boolean): void {
    const placeholders = this.mayBeTemplate ? gapsOf(parent).map((gap) => this.holdsPlaceholder(gap)) : [];
    const first = placeholders.indexOf(true);
    const last = placeholders.lastIndexOf(true);
    this.owner.templated ||= first !== -1;
    parent.children.forEach((element, index) =>
      this.read(element, PHASES.get(element.name) ?? phase, optional || (first <= index && index < last)),
    );
  }

  private holdsPlaceholder(gap: Range): boolean {
    return hasPlaceholder(new MappedText(this.text, [gap]).value);
  }

  private read(element: XmlElement, phase: Phase, optional: boolean): void {
    const { name } = element;
    if (name === 'Step') this.readStep(element, phase, optional);
    else if (name === 'FaultRule' || name === 'DefaultFaultRule') this.readFaultRule(element, optional);
    else if (name === 'RouteRule') this.readRouteRule(element, phase, optional);
    else if (FLOWS.has(name)) this.readFlow(element, phase, optional);
    else if (LISTS.has(name)) {
      this.readConditions(element, phase);
      this.readChildren(element, phase, optional);
    }
  }

  private readConditions(parent: XmlElement, phase: Phase): Condition[] {
    return parent.children
      .filter(({ name }) => name === 'Condition')
      .map((element) => {
        const text = textOf(this.text, element);
        const condition = { owner: this.owner, element, text, parsed: this.parse(text.value), phase };
        this.owner.conditions.push(condition);
        return condition;
      });
  }

  /** The condition that crosses the file's limit reports it, and later ones go unread. */
  private parse(text: string): ParsedCondition {
    const limit = limits.conditionTextPerFile;
    const wasWithin = this.conditionLength <= limit;
    this.conditionLength += Math.min(text.length, limits.conditionLength);
    if (this.conditionLength <= limit) return this.withinWeight(parseCondition(text));
    const exceeded = `The text of this file's conditions is longer than ${count(limit, 'character')} from here`;
    return { exceeded: wasWithin ? exceeded : undefined, warnings: [], guessed: true };
  }

  private withinWeight(parsed: ParsedCondition): ParsedCondition {
    const weight = this.patternWeight + patternWeightOf(parsed);
    if (weight > limits.patternWeightPerFile)
      return { ...parsed, expression: undefined, guessed: true, tooHeavy: true };
    this.patternWeight = weight;
    return parsed;
  }

  private readConditional(element: XmlElement, phase: Phase, optional: boolean): Conditional {
    const conditions = this.readConditions(element, phase);
    const templated = this.mayBeTemplate && gapsOf(element).some((gap) => this.holdsPlaceholder(gap));
    this.owner.templated ||= templated;
    const uncertain = optional || templated || conditions.length > 1;
    return { owner: this.owner, element, condition: conditions.at(-1), uncertain };
  }

  private childText(element: XmlElement, name: string): MappedText | undefined {
    const child = childOf(element, name);
    return child && textOf(this.text, child);
  }

  private readStep(element: XmlElement, phase: Phase, optional: boolean): void {
    const { owner, condition, uncertain } = this.readConditional(element, phase, optional);
    const name = this.childText(element, 'Name');
    owner.steps.push({ owner, element, condition, uncertain, name, phase, reference: UNRESOLVED });
    for (const rules of childrenOf(element, 'FaultRules')) if (rules.children.length > 0) owner.misplaced.push(rules);
  }

  /** Reads the element's children, and returns the Steps found at any depth. */
  private readSteps(element: XmlElement, phase: Phase, optional: boolean): Step[] {
    const first = this.owner.steps.length;
    this.readChildren(element, phase, optional);
    return this.owner.steps.slice(first);
  }

  private readFlow(element: XmlElement, phase: Phase, optional: boolean): void {
    const { owner, condition, uncertain } = this.readConditional(element, phase, optional);
    const steps = this.readSteps(element, phase, optional);
    const stepsIn = (side: string): Step[] =>
      steps.filter(
        ({ element: { parent } }) => parent?.name === side && parent.parent === element && !parent.isOverridden,
      );
    const [request, response] = [stepsIn('Request'), stepsIn('Response')];
    this.flows.push({ owner, element, condition, uncertain, name: givenName(element), request, response });
  }

  private readRouteRule(element: XmlElement, phase: Phase, optional: boolean): void {
    this.routeRules.push({
      ...this.readConditional(element, phase, optional),
      name: givenName(element),
      target: this.childText(element, 'TargetEndpoint'),
      integration: this.childText(element, 'IntegrationEndpoint'),
      url: this.childText(element, 'URL'),
    });
    this.readChildren(element, phase, optional);
  }

  private readFaultRule(element: XmlElement, optional: boolean): void {
    this.owner.allRules.push({
      ...this.readConditional(element, 'fault', optional),
      name: givenName(element),
      steps: this.readSteps(element, 'fault', optional),
      alwaysEnforce: this.childText(element, 'AlwaysEnforce')?.value === 'true',
    });
    if (element.name === 'DefaultFaultRule' && element.parent?.name === 'FaultRules')
      this.owner.misplaced.push(element);
  }
}

function givenName(element: XmlElement): string {
  return attributeOf(element, 'name')?.value ?? '';
}
