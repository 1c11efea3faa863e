import { resourceAt, resourceUsesOf } from '../../analysis/resources';
import { tag } from '../../analysis/structure/nodes';
import { mayBeExpandedLater } from '../../analysis/variables/late-expansion';
import { RESOURCE_TYPES, type ResourceType } from '../../apigee/resources';
import type { Bundle, SourceFile } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { firstJsonMistake } from '../../languages/json/first-mistake';
import { readProperties } from '../../languages/properties';
import { isExpanded, parseTemplate } from '../../languages/template/parse';
import { firstYamlMistake } from '../../languages/yaml';
import { limits, mebibytes } from '../../limits';
import { LineIndex } from '../../text/lines';
import { findPlaceholders, hasPlaceholder, isStatement } from '../../text/placeholders';
import type { Range } from '../../text/range';
import { quote } from '../../text/words';
import { parseXml } from '../../xml/parse';
import { nameRange, type XmlElement } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Report, Rule } from '../rule';

type Verdict = Omit<Report, 'file'>[] | { unchecked: string };

function illFormed(language: string, text: string, { range, message }: { range: Range; message: string }): Verdict {
  if (mayStemFromPlaceholder(text, range))
    return { unchecked: `it may be a template that is ${language} only once built` };
  return [
    { range, message: `This is not well-formed ${language}, so the policy that uses it cannot load it. ${message}` },
  ];
}

/** A placeholder inside another line, such as OpenAPI's `$ref` or a stylesheet's `$total`, is no cause of this mistake. */
function mayStemFromPlaceholder(text: string, mistake: Range): boolean {
  const lines = new LineIndex(text);
  const lineAt = (offset: number): number => lines.positionOf(offset).line;
  return findPlaceholders(text).some(({ start, end }) => {
    const placeholder = text.slice(start, end);
    if (placeholder === '$ref') return false;
    const line = lines.rangeOfLine(lineAt(start));
    const standsAlone = text.slice(line.start, line.end).trim().length <= placeholder.length;
    return (
      standsAlone || isStatement(placeholder) || (line.start <= mistake.end && mistake.start <= Math.max(line.end, end))
    );
  });
}

const CHECKS: Record<NonNullable<ResourceType['syntax']>, (file: SourceFile, bundle: Bundle) => Verdict> = {
  xml: memoizeByObject(({ text }: SourceFile) => checkXml(text, () => [])),
  stylesheet: memoizeByObject(({ text }: SourceFile) => checkXml(text, includesOf)),
  'json-or-yaml': memoizeByObject(checkSpecification),
  properties: checkProperties,
};

const example = (schema: string): Example => ({
  ...policyWith('MessageValidation', 'Check-Order', '<ResourceURL>xsd://order.xsd</ResourceURL>'),
  'resources/xsd/order.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">\n  ${schema}\n</schema>`,
});

export const resourceSyntax: Rule = {
  id: 'resource-syntax',
  defaultLevel: 'warning',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'An ill-formed stylesheet, schema, WSDL, OpenAPI file or property set.',
    why: "Apigee reads these files when it deploys the bundle. The rule also reports xsl:include and xsl:import, which Apigee does not support, and in a property set a key with two values, or a name in braces that no policy expands. It passes over empty files and files that no policy names. Where a build's placeholder may be the cause, it lists the file as unchecked.",
    wrong: example('<element name="order">'),
    right: example('<element name="order"/>'),
  },
  check({ bundle, report, skip }) {
    const named = new Set(resourceUsesOf(bundle).map(({ url }) => resourceAt(bundle, url)));
    for (const resource of bundle.resources) {
      const { syntax, loadedUnnamed } = RESOURCE_TYPES.get(resource.type) ?? {};
      const isUsed = loadedUnnamed ? resource.name.endsWith(`.${resource.type}`) : named.has(resource);
      if (!syntax || !isUsed || !resource.blank.selected) continue;
      const file = resource.read();
      if (!file.problem && file.text.trim() === '') continue;
      const verdict = file.problem
        ? { unchecked: `it is larger than ${mebibytes(limits.fileBytes)}` }
        : CHECKS[syntax](file, bundle);
      if ('unchecked' in verdict) skip(file, verdict.unchecked);
      else for (const found of verdict) report({ file, ...found });
    }
  },
};

function checkXml(text: string, checkRoot: (root: XmlElement) => Verdict): Verdict {
  if (text.includes('<!DOCTYPE')) return { unchecked: 'it has a DOCTYPE, which is never read' };
  const { roots, problem } = parseXml(text);
  const [root, second] = roots;
  if (problem?.kind === 'limit') return { unchecked: 'it is XML that is too large or nested too deeply' };
  if (problem) return illFormed('XML', text, problem);
  if (second) return illFormed('XML', text, { range: nameRange(second), message: 'It has a second root element.' });
  return root ? checkRoot(root) : [];
}

function includesOf({ name, children }: XmlElement): Verdict {
  const prefix = name.slice(0, name.indexOf(':') + 1);
  return children
    .filter((child) => child.name === `${prefix}include` || child.name === `${prefix}import`)
    .map((child) => ({
      range: nameRange(child),
      message: `Apigee does not support ${tag(child.name)} in a stylesheet. Copy the other file's templates into this one.`,
    }));
}

function checkSpecification({ path, text }: SourceFile): Verdict {
  if (text.length > limits.specLength)
    return { unchecked: `it is an OpenAPI file of more than ${mebibytes(limits.specLength)}` };
  const isJson = /\.json$/i.test(path) && /^\s*[{[]/.test(text);
  const mistake = isJson ? jsonMistakeIn(text) : firstYamlMistake(text);
  if (!mistake) return [];
  if ('unchecked' in mistake) return mistake;
  return illFormed(isJson ? 'JSON' : 'YAML', text, mistake);
}

function jsonMistakeIn(text: string): { range: Range; message: string } | undefined {
  const mistake = firstJsonMistake(text);
  return mistake && { range: mistake, message: `${mistake.reason.replace(/^./, (first) => first.toUpperCase())}.` };
}

function checkProperties({ text }: SourceFile, bundle: Bundle): Verdict {
  const values = new Map<string, string>();
  return readProperties(text).flatMap(({ key, keyRange, value }) => {
    const earlier = values.get(key) ?? value;
    values.set(key, value);
    if (hasPlaceholder(key + value)) return [];
    if (earlier !== value)
      return {
        range: keyRange,
        message: `${quote(key)} is given a second value here, and only the last one counts. Delete or rename one of the two.`,
      };
    const [reference] = parseTemplate(value).filter(isExpanded);
    if (!reference || mayBeExpandedLater(bundle)) return [];
    return {
      range: keyRange,
      message: `The value of ${quote(key)} holds a name in braces, which a property set does not support or fill in. Build the value in the <Template> of an AssignMessage policy.`,
    };
  });
}
