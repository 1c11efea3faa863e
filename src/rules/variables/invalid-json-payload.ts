import { jsonPayloadsOf, xmlPayloadsLabelledJson } from '../../analysis/variables/json-payloads';
import { writesVariable } from '../../analysis/variables/scope';
import { rangeInText } from '../../analysis/variables/typed-texts';
import { holdsPlainText } from '../../apigee/built-in-variables';
import { documentsOf } from '../../bundle/documents';
import { quote } from '../../text/words';
import { nameRange } from '../../xml/tree';
import { jsonReply } from '../examples';
import type { Rule } from '../rule';

export const invalidJsonPayload: Rule = {
  id: 'invalid-json-payload',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A JSON payload that is not JSON, whatever its references hold.',
    why: 'Apigee sends a payload as it is written, so the client is the first to notice. Error replies are seldom tested, and most such mistakes are found there.',
    wrong: jsonReply('{"code": 404 "path": "{proxy.pathsuffix}"}'),
    right: jsonReply('{"code": 404, "path": "{proxy.pathsuffix}"}'),
  },
  check({ bundle, report }) {
    for (const document of documentsOf(bundle))
      for (const element of xmlPayloadsLabelledJson(document))
        report({
          file: document.file,
          range: nameRange(element),
          message: 'This payload is XML, but its content type says JSON.',
        });
    for (const { text, mistake, bare } of jsonPayloadsOf(bundle)) {
      const { file, value } = text;
      if (mistake)
        report({
          file,
          range: rangeInText(text, mistake),
          value: value.slice(mistake.start, mistake.end),
          message: `This payload is not JSON: ${mistake.reason}.`,
        });
      for (const part of bare) {
        if (
          part.kind !== 'reference' ||
          !holdsPlainText(part.variable.name) ||
          writesVariable(bundle, part.variable.name)
        )
          continue;
        report({
          file,
          range: rangeInText(text, part),
          message: `This payload is not JSON: ${quote(part.variable.name)} holds text, which needs quotes round it.`,
          suggestion: `"${value.slice(part.start, part.end)}"`,
        });
      }
    }
  },
};
