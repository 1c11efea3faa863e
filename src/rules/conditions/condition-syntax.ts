import { innerRange, nodesOf } from '../../languages/condition/ast';
import { readJavaRegex } from '../../languages/patterns/java-regex';
import { quote } from '../../text/words';
import { proxyHandling } from '../examples';
import { inCondition, type Rule } from '../rule';

const messages = {
  regex: (regex: string, reason: string): string =>
    `Java rejects the regex ${quote(regex)}: ${reason}.${regex.startsWith('*') ? ' Write ".*" for any text, or use Matches.' : ' The condition cannot be evaluated until that is fixed.'}`,
};

export const conditionSyntax: Rule = {
  id: 'condition-syntax',
  defaultLevel: 'error',
  category: 'deployment',
  docs: {
    summary: 'A condition that cannot be parsed.',
    why: 'An unterminated string, an unknown operator, a missing operand or a regex that Java rejects cannot do what its author meant. A condition is not reported if a build placeholder may complete it.',
    wrong: proxyHandling('fault.name Contains "ApiKey"'),
    right: proxyHandling('fault.name Matches "*ApiKey*"'),
  },
  check({ bundle, report, skip }) {
    for (const { file, conditions } of bundle.flowFiles)
      if (conditions.some(({ parsed }) => parsed.tooHeavy))
        skip(file, 'some of its conditions have patterns that take too much work to evaluate');
    for (const condition of bundle.conditions) {
      const { error } = condition.parsed;
      if (error) report({ ...error, ...inCondition(condition, error.range) });
      for (const { node } of nodesOf(condition.parsed)) {
        if (
          node.kind !== 'comparison' ||
          node.operator !== 'JavaRegex' ||
          node.right.kind !== 'literal' ||
          node.right.singleQuoted
        )
          continue;
        const reason = readJavaRegex(node.right.value).error;
        if (reason !== undefined)
          report({
            ...inCondition(condition, innerRange(node.right)),
            message: messages.regex(node.right.value, reason),
          });
      }
    }
  },
};
