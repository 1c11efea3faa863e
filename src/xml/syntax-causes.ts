import { matchAt } from '../text/match-at';
import { span, type Range } from '../text/range';
import { codePointLabel, shorten } from '../text/words';
import { explainEndTag } from './end-tag-causes';
import type { SaxFailure } from './sax';
import { explainStartTag } from './start-tag-causes';
import { nameRange, type ReadProblem, type SyntaxCause, type XmlElement } from './tree';

/** Names the mistake behind a parser failure, at the place where it was made. */
export function explainFailure(text: string, failure: SaxFailure): ReadProblem {
  const cause =
    mergeMarker(text, failure) ??
    forbiddenCharacter(text, failure) ??
    firstBadMarkup(text, failure) ??
    earlyEnd(text, failure);
  return { kind: 'syntax', ...(cause ?? parserWords(failure)) };
}

function parserWords({ reason, position }: SaxFailure): SyntaxCause {
  return {
    range: { start: Math.max(position - 1, 0), end: position },
    message: `The XML is ill-formed here: ${reason}`,
  };
}

function mergeMarker(text: string, { position }: SaxFailure): SyntaxCause | undefined {
  const marker = /^<{7}(?=\s)/m.exec(text);
  if (!marker || marker.index > position) return undefined;
  return {
    range: span(marker.index, marker[0].length),
    message:
      'The file holds a merge conflict marker. Resolve the conflict and delete the <<<<<<<, ======= and >>>>>>> lines.',
  };
}

function forbiddenCharacter(text: string, { reason, position }: SaxFailure): SyntaxCause | undefined {
  const character = text.charAt(position - 1);
  if (reason !== 'disallowed character.' || character === '<') return undefined;
  return {
    range: span(position - 1, 1),
    message: `XML does not allow the control character ${codePointLabel(character)}. Delete it.`,
  };
}

const SOUND_DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>/;
const SOUND_CONTENT = /[^<&\]]+|\](?!\]>)|&(?:amp|lt|gt|quot|apos);|<!\[CDATA\[[^]*?\]\]>|<\?(?!xml[\s?])\w[^]*?\?>/iy;

/** Skips sound text, comments and CDATA after the last good tag, and explains what comes next. */
function firstBadMarkup(text: string, failure: SaxFailure): SyntaxCause | undefined {
  let at = failure.resume;
  if (at === 0) at = SOUND_DECLARATION.exec(text)?.[0].length ?? 0;
  while (at < failure.position) {
    const length =
      matchAt(SOUND_CONTENT, text, at)?.length ?? soundReferenceLength(text, at) ?? soundCommentLength(text, at);
    if (length === undefined) return explainMarkup(text, at, failure.open);
    at += length;
  }
  return undefined;
}

function soundReferenceLength(text: string, at: number): number | undefined {
  const reference = /^&#(x[\da-fA-F]+|\d+);/.exec(text.slice(at, at + 20));
  const code = Number(`0${reference?.[1] ?? ''}`);
  const allowed = [9, 10, 13].includes(code) || (code >= 0x20 && code < 0xd800) || (code >= 0xe000 && code <= 0x10ffff);
  return allowed ? reference?.[0].length : undefined;
}

function soundCommentLength(text: string, at: number): number | undefined {
  if (!text.startsWith('<!--', at)) return undefined;
  const hyphens = text.indexOf('--', at + 4);
  return hyphens !== -1 && text[hyphens + 2] === '>' ? hyphens + 3 - at : undefined;
}

function explainMarkup(text: string, at: number, open: XmlElement | undefined): SyntaxCause | undefined {
  const ahead = text.slice(at, at + 300);
  if (ahead.startsWith('&')) return explainAmpersand(text, at);
  if (ahead.startsWith(']]>')) {
    return { range: span(at, 3), message: '"]]>" may only end a CDATA section. Write "]]&gt;".', suggestion: ']]&gt;' };
  }
  if (ahead.startsWith('<!--')) return explainComment(text, at);
  if (ahead.startsWith('<![CDATA['))
    return { range: span(at, 9), message: 'This CDATA section is never closed. End it with "]]>".' };
  if (/^<!DOCTYPE/i.test(ahead)) {
    return {
      range: span(at, 9),
      message: 'Apigee files take no DOCTYPE declaration, and its entities are never expanded here. Delete it.',
    };
  }
  if (/^<\?xml/i.test(ahead)) return explainDeclaration(ahead, at);
  if (ahead.startsWith('</')) return explainEndTag(text, at, open);
  const startTag = open?.name === 'Condition' ? undefined : explainStartTag(text, at, explainBadReferenceIn);
  if (startTag) return startTag;
  const aliases = open?.name === 'Condition' ? ', use the operator LesserThan or LesserThanOrEquals,' : '';
  return {
    range: span(at, 1),
    message: `A bare "<" starts a tag. Write "&lt;"${aliases} or wrap the text in CDATA.`,
    suggestion: '&lt;',
  };
}

function explainBadReferenceIn(text: string, { start, end }: Range): SyntaxCause | undefined {
  for (const { index } of text.slice(start, end).matchAll(/&(?!(?:amp|lt|gt|quot|apos);)/g)) {
    if (soundReferenceLength(text, start + index) === undefined) return explainAmpersand(text, start + index);
  }
  return undefined;
}

function explainAmpersand(text: string, at: number): SyntaxCause {
  if (text.startsWith('&&', at)) {
    return {
      range: span(at, 2),
      message: 'A bare "&&" is not XML. Write "and", or "&amp;&amp;".',
      suggestion: '&amp;&amp;',
    };
  }
  const entity = /^&#?\w+;/.exec(text.slice(at, at + 40))?.[0];
  if (entity === undefined) {
    return { range: span(at, 1), message: 'A bare "&" starts an entity. Write "&amp;".', suggestion: '&amp;' };
  }
  const message = entity.includes('#')
    ? `${entity} stands for no character that XML allows. Delete it.`
    : `XML does not define the entity ${entity}, only &amp;, &lt;, &gt;, &quot; and &apos;. Write the character itself.`;
  return { range: span(at, entity.length), message };
}

function explainComment(text: string, at: number): SyntaxCause {
  if (!text.includes('-->', at + 4))
    return { range: span(at, 4), message: 'This comment is never closed. End it with "-->".' };
  const range = span(text.indexOf('--', at + 4), 2);
  return {
    range,
    message:
      'A comment cannot hold "--", and so cannot hold another comment. Remove one hyphen, or close the comment first.',
  };
}

function explainDeclaration(ahead: string, at: number): SyntaxCause {
  if (at > 0) {
    return {
      range: span(at, 5),
      message:
        'The XML declaration must come first, with no comment, blank line or space before it. Move it to the very start of the file.',
    };
  }
  const curly = /^[^>]*?([“”‘’])/.exec(ahead);
  const advice = 'Write <?xml version="1.0" encoding="UTF-8"?>.';
  if (curly)
    return {
      range: span(curly[0].length - 1, 1),
      message: `The XML declaration has curly quotes, and XML needs straight ones. ${advice}`,
    };
  return { range: span(0, 5), message: `The XML declaration is malformed. ${advice}` };
}

function earlyEnd(text: string, { reason, open }: SaxFailure): SyntaxCause | undefined {
  if (open && reason.startsWith('unclosed tag')) {
    const name = shorten(open.name);
    return { range: nameRange(open), message: `The file ends before <${name}> is closed. Add </${name}>.` };
  }
  if (!reason.includes('must contain a root')) return undefined;
  const state = text.trim() === '' ? 'is empty' : 'holds no XML element';
  return {
    range: span(0, 0),
    message: `The file ${state}, and an XML file needs a root element. Add its content or delete the file.`,
  };
}
