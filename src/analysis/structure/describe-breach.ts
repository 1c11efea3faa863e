// Puts a breach of a constraint into words, and decides its rule and certainty.
import type { Constraint } from '../../apigee/constraint';
import type { DeclaredDocument } from '../../bundle/documents';
import type { Bundle } from '../../bundle/model';
import { quote, shorten } from '../../text/words';
import { PLATFORM_NAMES, platformOf, refusalOnX } from '../platform';
import type { Breach } from './constraints';
import type { Defect, Mismatch } from './defect';
import { select, tag, valueAt, type XmlNode } from './nodes';

/** `cause` is what the XSD found of the same mistake. Undefined when there is nothing to report. */
export function describeBreach(
  bundle: Bundle,
  { file, source, root }: DeclaredDocument,
  breach: Breach,
  cause: Mismatch | undefined,
): Defect | undefined {
  const { accept, error, platform, unsure, sureFor, caseOnlyWarns, rule, formerRule, harmless, harmfulOnX } =
    breach.constraint;
  const onX = platform === 'x' ? refusalOnX(bundle) : undefined;
  if (accept || (platform === 'x' && !onX)) return undefined;

  const isCaseOnly = breach.isCaseOnly ?? (cause?.kind === 'value' && cause.fix !== undefined);
  const hasWeakEvidence =
    unsure === true || sureFor?.includes(root.name) === false || (caseOnlyWarns === true && isCaseOnly);
  const { text, fix, ...place } = wordingOf(source, breach, cause);
  const sentences = [text, error === undefined ? '' : refusal(breach.constraint, hasWeakEvidence), onX?.sentence ?? ''];
  const isUnsure = hasWeakEvidence || onX?.isUnsure === true;
  const doesHarm = cause !== undefined || (harmfulOnX === true && platformOf(bundle) === 'x');
  const refusingRule = onX ? 'wrong-platform' : 'deployment-error';
  return {
    ...place,
    node: breach.node,
    value: breach.value ?? cause?.value,
    // No caller relies on a bundle that cannot be deployed.
    fix: error !== undefined && !isUnsure ? fix : undefined,
    harmless: doesHarm ? undefined : harmless,
    rule: rule ?? (error === undefined ? 'doubtful-value' : refusingRule),
    category: breach.constraint.category,
    formerly: formerRule === undefined ? undefined : [{ rule: formerRule }],
    file,
    message: sentences.filter(Boolean).join(' '),
    isUnsure,
  };
}

function refusal({ error, platform }: Constraint, isUnsure: boolean): string {
  const name = typeof error === 'string' ? ` (${error})` : '';
  return `${platform ? PLATFORM_NAMES[platform] : 'Apigee'} ${isUnsure ? 'may refuse' : 'refuses'} to deploy this${name}.`;
}

function wordingOf(
  source: string,
  breach: Breach,
  cause: Mismatch | undefined,
): Pick<Defect, 'range' | 'suggestion' | 'edits' | 'fix'> & { text: string } {
  const { constraint, node, range, lacks } = breach;
  if (constraint.schemaValue && cause)
    return { range: cause.range, suggestion: cause.suggestion, fix: cause.fix, text: cause.message };
  if (constraint.message !== undefined && !(lacks && cause))
    return { range, text: fillIn(constraint.message, source, node) };

  const claim = `${breach.claim}${constraint.effect === undefined ? '' : `, ${constraint.effect}`}.`;
  const [wanted] = lacks ?? [];
  if (!cause || wanted === undefined) {
    return { range, text: `${claim} ${breach.advice}`.trim() };
  }
  if (cause.kind === 'stray-text' && wanted.startsWith('@'))
    return {
      range: cause.range,
      edits: cause.edits,
      text: `${claim} Write this text as its ${wanted.slice(1)} attribute.`,
    };
  if (cause.kind === 'stray-text') {
    const suggestion = /^\w+$/.test(wanted)
      ? `<${wanted}>${source.slice(cause.range.start, cause.range.end)}</${wanted}>`
      : undefined;
    return { range: cause.range, suggestion, text: `${claim} Put this text into ${tag(wanted)}.` };
  }
  const written = cause.node.attribute?.name ?? cause.node.element.name;
  const { suggestion, edits, fix, message } = cause;
  const advice = suggestion === undefined ? message : `Did you mean ${quote(suggestion)} for ${quote(written)}?`;
  return { range: cause.range, suggestion, edits, fix, text: `${claim} ${advice}` };
}

function fillIn(message: string, source: string, node: XmlNode): string {
  return message.replace(/\{(element|[./][\w./@]*)\}/g, (_, path: string) => {
    const [found] = select(node, path);
    return path === 'element' ? tag(node.element.name) : shorten(found ? valueAt(source, found) : '');
  });
}
