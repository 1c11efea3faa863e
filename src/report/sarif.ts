import { categoriesOf } from '../rules/categories';
import { rules } from '../rules/index';
import type { Rule } from '../rules/rule';
import { absolutePath, relativePath } from '../sources/paths';
import type { Location } from '../types';
import { version } from '../version';
import { identify } from './fingerprints';
import type { Formatter } from './formatter';
import { toJson } from './json';
import { ruleAsMarkdown, ruleAsText } from './rule-help';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** SARIF 2.1.0, section 3.11.5: a brace that is no part of a parameter is doubled. */
function escapeBraces(text: string): string {
  return text.replace(/[{}]/g, '$&$&');
}

/** In a SARIF message, `[text](target)` is a link. */
function message(text: string): { text: string } {
  const literal = escapeBraces(text);
  return { text: literal.includes('](') ? literal.replace(/[\\[\]]/g, '\\$&') : literal };
}

function descriptor(rule: Rule): object {
  const isOff = rule.defaultLevel === 'off';
  return {
    id: rule.id,
    shortDescription: { text: escapeBraces(rule.docs.summary) },
    fullDescription: { text: escapeBraces(rule.docs.why) },
    help: { text: escapeBraces(ruleAsText(rule)), markdown: escapeBraces(ruleAsMarkdown(rule)) },
    defaultConfiguration: { enabled: !isOff, level: isOff ? 'warning' : rule.defaultLevel },
    properties: { category: rule.category, tags: categoriesOf(rule) },
  };
}

export const formatSarif: Formatter = ({ cwd, diagnostics, problems, unchecked }, { repositoryRoot }) => {
  const root = repositoryRoot();
  const physicalLocation = ({ file, line, column, endLine, endColumn }: Location): object => ({
    artifactLocation: {
      uri: relativePath(root, absolutePath(cwd, file)).split('/').map(encodeURIComponent).join('/'),
      uriBaseId: '%SRCROOT%',
    },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  });
  const results = identify(diagnostics, root).map(({ finding, fingerprint }) => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
    level: finding.severity,
    message: message(finding.message),
    locations: [{ physicalLocation: physicalLocation(finding) }],
    relatedLocations: finding.related?.map((other, index) => ({
      id: index + 1,
      physicalLocation: physicalLocation(other),
      message: message(other.message),
    })),
    partialFingerprints: { 'policyLint/v1': fingerprint },
    properties: { category: finding.category },
  }));
  const invocation = {
    executionSuccessful: problems.length === 0,
    toolExecutionNotifications: [
      ...problems.map((problem) => ({ level: 'error', message: message(problem) })),
      ...unchecked.map(({ file, reason }) => ({
        level: 'warning',
        message: message(`${file} was not checked: ${reason}`),
      })),
    ],
  };
  const driver = { name: 'policy-lint', version, semanticVersion: version, rules: rules.map(descriptor) };
  return toJson({
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [{ tool: { driver }, invocations: [invocation], columnKind: 'utf16CodeUnits', results }],
  });
};
