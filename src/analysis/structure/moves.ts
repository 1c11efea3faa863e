// Says where a misplaced element belongs, and only advises a move that leaves the file right.
import { CONTROL_ELEMENTS, FAULT_HANDLING } from '../../apigee/flows';
import { INERT_FORMS } from '../../apigee/inert-markup';
import {
  findBelow,
  isNeeded,
  isSingle,
  shapeOf,
  type Declaration,
  type FoundDeclaration,
  type Shape,
} from '../../apigee/vocabulary';
import { isStub, type DeclaredDocument } from '../../bundle/documents';
import { declarationOf } from '../../schema/document';
import type { Edit } from '../../text/range';
import { list } from '../../text/words';
import { inOrder, insertion, lineStartAt, removal, type Layout } from '../../xml/edits';
import { plainTextOf } from '../../xml/text';
import { childOf, childrenOf, visitElements, type XmlElement } from '../../xml/tree';
import type { Mismatch } from './defect';
import { isCopyOf } from './inertness';
import { applies, tag } from './nodes';

export type Advice = Pick<Mismatch, 'message' | 'edits' | 'choices' | 'harmless' | 'isUnsure'>;

export interface Home extends FoundDeclaration {
  /** The element around the stray from which `path` starts. */
  start: XmlElement;
}

/** The likeliest place for the element among those that the XSD has. */
export function homeOf(document: DeclaredDocument, element: XmlElement): Home | undefined {
  const outward = (start: XmlElement | undefined): XmlElement[] => (start ? [start, ...outward(start.parent)] : []);
  const candidates = outward(element.parent).flatMap((start, distance) => {
    const around = declarationOf(document, start);
    return (around ? findBelow(around, element.name) : []).map(({ declaration, path }) => {
      // The XSDs note a consequence only for the usual place of an element.
      const isUsual = declaration.without !== undefined;
      const cost = distance + path.length + (fits(document, element, declaration) ? 0 : 10) - (isUsual ? 1.5 : 0);
      return { declaration, path, start, cost };
    });
  });
  return candidates.filter((home) => takesEffect(element, home)).sort((a, b) => a.cost - b.cost)[0];
}

/** <Verb>POST</Verb> belongs in <Set>, though <Copy> has a Verb that takes true or false. */
function fits({ source }: DeclaredDocument, element: XmlElement, declaration: Declaration): boolean {
  const holdsFlag = /^(?:true|false)$/i.test(plainTextOf(source, element));
  return holdsFlag === (shapeOf(declaration).kind?.startsWith('Flag') === true);
}

function takesEffect({ name }: XmlElement, { start, path }: Home): boolean {
  return !FAULT_HANDLING.has(name) || (start.name.endsWith('Endpoint') && !start.parent && !path.includes('Step'));
}

/** The places beside the home that take the element too, as <Set> does beside <Add>. */
function rivalsOf(document: DeclaredDocument, element: XmlElement, { start, path: [taken] }: Home): Home[] {
  const around = declarationOf(document, start);
  if (!around || taken === undefined) return [];
  return [...shapeOf(around).children]
    .filter(([name, child]) => name !== taken && !child.retired)
    .flatMap(
      ([name, child]) =>
        findBelow(child, element.name)
          .map(({ declaration, path }) => ({ declaration, path: [name, ...path], start }))
          .find((rival) => fits(document, element, rival.declaration) && takesEffect(element, rival)) ?? [],
    );
}

/** Advice for a <Name>, and a <Condition> beside it, that lack the <Step> tags round them. */
export function adviseOnBareStep(
  source: string,
  element: XmlElement,
  parent: XmlElement,
  shape: Shape,
): Advice | undefined {
  if (!/^(?:Name|Condition)$/.test(element.name) || !shape.children.has('Step')) return undefined;
  const takesCondition = shape.children.has('Condition');
  // A rule or a shared flow has a name of its own, which a Name beside its Steps may be meant for.
  if ((takesCondition || !parent.parent) && childOf(parent, 'Step')) return undefined;
  const [name, second] = childrenOf(parent, 'Name');
  if (second) return { message: 'Put each <Name> in a <Step> of its own, with the <Condition> that it should have.' };
  if (!name || plainTextOf(source, name) === '') return undefined;
  const at = parent.children.indexOf(name);
  const neighbours = [parent.children[at - 1], parent.children[at + 1]];
  const condition = takesCondition ? undefined : neighbours.find((each) => each?.name === 'Condition');
  if (element !== name && element !== condition) return undefined;
  const other = condition ?? name;
  const [start, end] = [Math.min(name.start, other.start), Math.max(name.end, other.end)];
  return {
    message: `Put <Step> and </Step> around ${condition ? 'the <Name> and the <Condition>' : 'it'}, so that the policy runs.`,
    edits: [
      { start, end: start, text: '<Step>' },
      { start: end, end, text: '</Step>' },
    ],
  };
}

/** The sentence that follows "has no effect here". */
export function adviseMove(document: DeclaredDocument, element: XmlElement, home: Home): Advice {
  const { source } = document;
  const inert = INERT_FORMS.get(element.name);
  if (element.name === 'Step' && isStub(source, element))
    return { message: 'It is empty as well; delete it.', edits: [removal(source, element)], isUnsure: true };
  // In a <Payload>, even an empty element is content.
  const isEmpty = isStub(source, element) && !(shapeOf(home.declaration).open && element.children.length > 0);
  if (isEmpty || (inert && applies(source, { element }, inert)))
    return { message: 'Delete it.', edits: [removal(source, element)], harmless: 'it asks for nothing' };
  if (element.name === 'Condition' && CONTROL_ELEMENTS.has(home.path.at(-1) ?? home.start.name))
    return adviseOnCondition(source, element);

  // A PostClientFlow runs only its Response.
  const homes = [home, ...rivalsOf(document, element, home)].filter(
    ({ start, path }) => ![start.name, ...path, element.name].join('/').includes('PostClientFlow/Request'),
  );
  const moves = homes.flatMap((each) => {
    const { edits, harmless } = adviseOnHome(document, element, each);
    return edits && harmless === undefined ? { place: placeOf(element, each), edits } : [];
  });
  const advice = adviseOnHome(document, element, homes[0] ?? home);
  if (moves.length < 2 || advice.harmless !== undefined) return advice;
  return {
    message: `Move it into ${list(
      moves.map(({ place }) => place),
      'or',
    )}, whichever you meant.`,
    choices: moves.map(({ place, edits }) => ({ title: `Move ${tag(element.name)} into ${place}`, edits })),
  };
}

function placeOf(element: XmlElement, { start, path }: Home): string {
  return [...(start === element.parent ? [] : [start.name]), ...path].map(tag).join('');
}

function adviseOnHome(document: DeclaredDocument, element: XmlElement, home: Home): Advice {
  const { source } = document;
  const { container, absent } = followPath(document, element, home);
  const place = placeOf(element, home);
  const twin = absent.length === 0 && isSingle(home.declaration) ? childOf(container, element.name) : undefined;
  if (twin) return adviseOnTwin(source, element, twin, place);
  if (!canBeAdded(document, container, absent, element.name))
    return { message: `It counts only in ${place}, and there is no ${tag(absent[0] ?? '')} for it here. Delete it.` };
  const lacking =
    absent.length === home.path.length && home.start === element.parent ? 'that' : absent.map(tag).join('');
  const message = `Move it into ${place}.${absent.length > 0 ? ` Add ${lacking} first, since it is missing here.` : ''}`;
  return { message, edits: moving(source, element, container, absent) };
}

function moving(source: string, element: XmlElement, container: XmlElement, wrappers: readonly string[] = []): Edit[] {
  const markup = ({ lineStart, step }: Layout, [name, ...rest] = wrappers): string => {
    if (name === undefined) return reindented(source, element, lineStart);
    const inner = lineStart + step;
    return `<${name}>${inner}${markup({ lineStart: inner, step }, rest)}${lineStart}</${name}>`;
  };
  return inOrder(removal(source, element), insertion(source, container, element.start, markup));
}

/** Only the lines between tags are shifted, and none in a payload, since white space there is sent. */
function reindented(source: string, { start, end }: XmlElement, lineStart: string): string {
  const [text, old] = [source.slice(start, end), lineStartAt(source, start)];
  if (old === '' || lineStart === '' || /<Payload|<!\[CDATA\[/.test(text)) return text;
  return text.replace(/(?<=>[ \t]*)(?:\r?\n[ \t]*)+(?=<)/g, (space) => space.replaceAll(old, lineStart));
}

/** Follows the path to the home as far as the file has it, and names the elements that are still missing. */
function followPath(
  document: DeclaredDocument,
  element: XmlElement,
  { start, path, declaration }: Home,
): { container: XmlElement; absent: string[] } {
  let container = start;
  for (const [index, name] of path.entries()) {
    const present = childrenOf(container, name);
    const next = present.findLast((each) => each.start < element.start) ?? present[0];
    const declared = next && declarationOf(document, next);
    // A second <Name> calls for another <Step>, since each needs one. A second <Verb> calls for no other <Set>.
    const isFull =
      declared &&
      !isSingle(declared) &&
      index === path.length - 1 &&
      isSingle(declaration) &&
      isNeeded(declaration) &&
      childOf(next, element.name);
    if (!next || isFull) return { container, absent: path.slice(index) };
    container = next;
  }
  return { container, absent: [] };
}

/** Whether the missing wrappers can be added round the element: they need nothing else, and conflict with no sibling. */
function canBeAdded(document: DeclaredDocument, container: XmlElement, absent: string[], stray: string): boolean {
  let declaration = declarationOf(document, container);
  return absent.every((name, index) => {
    const outer = declaration && shapeOf(declaration);
    declaration = outer?.children.get(name);
    if (!declaration) return false;
    const { children, attributes } = shapeOf(declaration);
    const needed = [...children, ...attributes].filter(([, part]) => isNeeded(part));
    const hasRival =
      index === 0 &&
      outer?.constraints?.some(
        ({ exclusive }) => exclusive?.includes(name) && exclusive.some((rival) => childOf(container, rival)),
      );
    return !hasRival && needed.every(([part]) => part === (absent[index + 1] ?? stray));
  });
}

function adviseOnTwin(source: string, element: XmlElement, twin: XmlElement, place: string): Advice {
  const opening = `${place} has its own ${tag(element.name)}, and takes only one.`;
  if (isCopyOf(source, element, twin))
    return {
      message: `${opening} Delete this copy.`,
      edits: [removal(source, element)],
      harmless: 'the other says the same',
    };
  const [named, run] = [stepNamesIn(source, element), stepNamesIn(source, twin)];
  return named.length > 0 && named.every((name) => run.includes(name))
    ? {
        message: `${opening} It runs the same Steps. Copy to it any Condition that you need, and delete this one.`,
        isUnsure: true,
      }
    : { message: `${opening} Merge this into that one.` };
}

export function stepNamesIn(source: string, element: XmlElement): string[] {
  const names: string[] = [];
  visitElements(element, (each) => {
    if (each.name === 'Name' && each.parent?.name === 'Step') names.push(plainTextOf(source, each));
  });
  return names;
}

/** A Condition among Steps was meant for the Step before it, or for the Flow or rule around them. */
function adviseOnCondition(source: string, condition: XmlElement): Advice {
  const siblings = condition.parent?.children ?? [];
  const steps = siblings.filter(({ name }) => name === 'Step');
  const step = steps.findLast(({ start }) => start < condition.start) ?? steps[0];
  const flow = condition.parent?.parent?.name === 'Flow' ? condition.parent.parent : undefined;
  const [open, other] = [step, flow].filter(
    (each): each is XmlElement => each !== undefined && !childOf(each, 'Condition'),
  );
  if (open && other)
    return {
      message:
        'Move it into the <Flow> if it should decide for the whole Flow, or into a <Step> if only for that Step.',
    };
  if (open === flow && flow)
    return { message: 'Move it into the <Flow>, which has none.', edits: moving(source, condition, flow) };
  if (open && steps.length === 1)
    return { message: 'Move it into <Step>, which always runs without it.', edits: moving(source, condition, open) };
  return {
    message: step
      ? 'Give it to each <Step> that it should guard, joined by "and" to any Condition there.'
      : 'Move it into the Flow, rule or Step that it should guard, joined by "and" to any Condition there.',
  };
}
