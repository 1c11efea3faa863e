// Reads what a build's script replaces or writes. The script is searched by pattern, and is never run.
import { detached } from '../collections';
import { matchesOf } from '../text/match-at';

export interface BuildScript {
  /** The texts that it replaces. */
  replaced: ReadonlySet<string>;
  /** The elements that it writes with a name, as `<Quota name="Limit">`: each name with its tag. */
  written: ReadonlyMap<string, string>;
  /** The names of the jars that it mentions, and of the files on its lines that mention `resources/`. */
  files: ReadonlySet<string>;
  /** Whether it names a bundle's folders or XML files at all. */
  mentionsBundle: boolean;
}

const QUOTED = String.raw`r?(?<quote>["'\x60/])(?<text>[^\n]{1,200}?)\k<quote>`;

const REPLACEMENTS = [
  // sed and Perl: s|BACKEND_URL|$url|
  /(?<=["'\s;])s(?<quote>[^\w\s(=.)])(?<text>(?:\\.|(?!\k<quote>)[^\\\n]){1,200})\k<quote>(?=[^\n]{0,500}\k<quote>)/g,
  // replace("BACKEND_URL", url), re.sub(...) and sed('-i', 'BACKEND_URL', ...)
  new RegExp(String.raw`\b(?:replace(?:All|First)?|g?sub|sed)\s?\(\s{0,20}(?:["']-i["']\s?,\s{0,20})?${QUOTED}`, 'g'),
  // Terraform, whose first argument is the whole text: replace(file("a.xml"), "BACKEND_URL", var.url)
  new RegExp(String.raw`\breplace\([\w.]{1,100}(?:\([^()\n]{0,200}\))?,\s{0,20}${QUOTED}`, 'g'),
  // PowerShell's -replace, and Ant's token attribute
  new RegExp(String.raw`(?:-c?replace\s|<replace\s[^<>]{0,300}?\btoken=)${QUOTED}`, 'g'),
  // Maven's replacer plugin
  /<token>(?<text>[^<]{1,200})<\/token>/g,
  // Bash: ${xml//BACKEND_URL/$url}
  /\$\{\w{1,100}\/\/?(?<text>[^/}\n]{1,200})\//g,
];

const NAMED_ELEMENT = /<(\w{1,100})\s[^<>]{0,300}?\bname=\\?["']([^"'\\<>\n]{1,255})/g;
const JAR = /(?<![\w.-])[\w.-]{1,250}\.jar\b/g;
const COMMENT = /^[ \t]*(?:#|\/\/).*|<!--[^]{0,10000}?-->/gm;

const RESOURCE_LINE = /^.{0,500}\bresources\/.{0,500}/gm;
const FILE_NAME = /(?<![\w.-])[\w.-]{1,250}\.\w{1,10}\b/g;
const BUNDLE_WORDS = /apiproxy|sharedflowbundle|\b(?:proxies|targets|policies)\b|\.xml\b|<project\b/;
/** A search only reads, and a sed that ends in such a file edits no bundle. */
const UNRELATED_LINE =
  /^[ \t]*(?:if |! )*(?:grep|rg|assert)\b[^|\n]*$|^.{0,500}\bsed\b.{0,500}\s[^\s>]{1,300}\.(?:md|txt|html?|ya?ml|tf)["']?[ \t]*$/gm;

export function readBuildScript(source: string): BuildScript {
  const code = source.replace(COMMENT, '').replace(UNRELATED_LINE, '');
  const resourceLines = matchesOf(RESOURCE_LINE, code).join('\n');
  const searched = REPLACEMENTS.flatMap((form) => matchesOf(form, code).map(({ groups }) => groups?.text ?? ''));
  return {
    replaced: new Set(searched.map(literalIn)),
    written: new Map(matchesOf(NAMED_ELEMENT, code).map(([, tag = '', name = '']) => [detached(name), detached(tag)])),
    files: new Set([...matchesOf(JAR, code), ...matchesOf(FILE_NAME, resourceLines)].map(([name]) => detached(name))),
    mentionsBundle: BUNDLE_WORDS.test(code),
  };
}

/** `BACKEND` for `<Name>BACKEND<\/Name>` or `\bBACKEND\b`. */
function literalIn(pattern: string): string {
  const text = pattern.replaceAll('\\b', '').replace(/\\(?=\W)/g, '');
  return detached(/>([^<>]+)</.exec(text)?.[1] ?? text).trim();
}

/**
 * Whether the script replaces the whole value, or a token in it such as the `HOST` of `https://HOST/v1`.
 * Scripts replace common words for many reasons, so a word counts only if it has capitals alone or an underscore,
 * or it is the whole value and the script deals with a bundle.
 */
export function replacesValue({ replaced, mentionsBundle }: BuildScript, value: string): boolean {
  const tokens = matchesOf(/\w{3,}/g, value)
    .map(([word]) => word)
    .filter((word) => /^[A-Z][A-Z\d]*$|_/.test(word));
  return [...(mentionsBundle ? [value] : []), ...tokens, ...tokens.map((token) => `{${token}}`)].some((text) =>
    replaced.has(text),
  );
}
