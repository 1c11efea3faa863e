// Finds the access tokens that are written into a file.
import { isLiteralToken } from '../token-policy';
import { matchAt } from '../../text/match-at';
import { isWithin, span } from '../../text/range';
import { editDistance, normaliseName } from '../../text/similar';
import type { Secret } from './candidate';

// Found by pattern and not in the tree, since a token must stay hidden in an ill-formed file too.
const TOKEN_TAG = /<([\w:.-]{0,40}?t\w{0,2}k[\w.-]{0,20})(?![\w:.-])([^<>]*)(>?)/gi;
// Text, CDATA, comments and stray "<", then perhaps one element that the token was wrapped in.
const CONTENT =
  /(?:[^<]+|<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<(?![/A-Za-z]))*(?:<\w+>[^<]*(?=<\/\w+>\s*<\/))?/y;
const STRAY_VALUE = /(?<![\w:-])(?!ref\b|type\b|xmlns)[\w:-]+\s*=\s*["'“”]?([^\s"'“”]+)/g;
const WORD = /<!\[CDATA\[|\]\]>|<!--|-->|<\w+>|((?:(?!\]\]>|-->)[^\s<&;])+)/g;

export function accessTokensIn(source: string): Secret[] {
  const ranges: Secret[] = [];
  let covered = 0;
  for (const match of source.matchAll(TOKEN_TAG)) {
    const [tag, name = '', attributes = '', close] = match;
    if (match.index < covered || !isTokenElement(name)) continue;
    for (const { 0: written, 1: value = '', index } of attributes.matchAll(STRAY_VALUE)) {
      const end = match.index + 1 + name.length + index + written.length;
      if (isLiteralToken(value)) ranges.push({ start: end - value.length, end });
    }
    const contentStart = match.index + tag.length;

    const content = close ? (matchAt(CONTENT, source, contentStart) ?? '') : '';
    covered = contentStart + content.length;
    if (!isLiteralToken(content.replace(/^\s*<!\[CDATA\[|\]\]>\s*$/g, '').trim())) continue;
    const comments = [...content.matchAll(/<!--[^]*?(?:-->|$)/g)].map((comment) =>
      span(comment.index, comment[0].length),
    );
    for (const { 1: word, index } of content.matchAll(WORD)) {
      // A comment here may hold an old token, but its other words must stay readable elsewhere.
      if (word !== undefined)
        ranges.push({ ...span(contentStart + index, word.length), onlyHere: isWithin(comments, index) });
    }
  }
  return ranges;
}

function isTokenElement(name: string): boolean {
  const local = normaliseName(name.slice(name.indexOf(':') + 1));
  return local === 'token' || editDistance(local, 'accesstoken', 3) <= 3;
}
