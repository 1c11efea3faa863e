import { jsonPayloadsOf } from '../../analysis/variables/json-payloads';
import { variableScopeOf } from '../../analysis/variables/scope';
import { rangeInText } from '../../analysis/variables/typed-texts';
import { holdsFreeText } from '../../apigee/built-in-variables';
import { quote } from '../../text/words';
import { jsonReply } from '../examples';
import type { Rule } from '../rule';

export const unescapedJsonText: Rule = {
  id: 'unescaped-json-text',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: "A message's body put into a JSON string without escapeJSON.",
    why: 'A body holds quotes and line breaks, which end the string early. The reply is then not JSON, and whoever wrote the body can add keys to it.',
    wrong: jsonReply('{"detail": "{error.content}"}'),
    right: jsonReply('{"detail": "{escapeJSON(error.content)}"}'),
  },
  check({ bundle, report }) {
    const isBody = (name: string): boolean =>
      holdsFreeText(name) ||
      (name.endsWith('.content') &&
        variableScopeOf(bundle)
          .explicitWritesOf(name)
          .some(({ extent, name: written }) => extent === 'message' && written !== name));
    for (const { text, quoted } of jsonPayloadsOf(bundle)) {
      for (const part of quoted) {
        if (part.kind !== 'reference' || !isBody(part.variable.name)) continue;
        const written = { start: part.variable.start, end: part.end - text.delimiters.suffix.length };
        report({
          file: text.file,
          range: rangeInText(text, written),
          message: `A quote or line break in ${quote(part.variable.name)} will break this JSON string. Pass it through escapeJSON.`,
          suggestion: `escapeJSON(${text.value.slice(written.start, written.end)})`,
        });
      }
    }
  },
};
