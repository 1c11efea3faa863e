import { limits, mebibytes } from '../../limits';
import { count } from '../../text/words';
import { preFlow, proxy, SEND_ERROR, step } from '../examples';
import { inCondition, type Rule } from '../rule';

const messages = {
  exceeded: (limit: string): string =>
    `${limit}, which is past policy-lint's limit, so it is not checked. Make it smaller, or ignore the file.`,
};

export const inputLimit: Rule = {
  id: 'input-limit',
  defaultLevel: 'error',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'Input past one of the stated limits.',
    why:
      'Such input is refused so that a run stays quick, and the finding keeps it from passing unchecked. ' +
      `A file may have ${mebibytes(limits.fileBytes)} and ${count(limits.xmlNodes, 'element')}, attributes and comments, nested ${limits.xmlDepth} deep. ` +
      `An element may have ${count(limits.xmlAttributes, 'attribute')}, and an XML name ${count(limits.xmlNameLength, 'character')}. ` +
      `A condition may have ${count(limits.conditionLength, 'character')}, nested ${limits.conditionDepth} deep, and those of one file ${count(limits.conditionTextPerFile, 'character')} together. ` +
      `A zip may list ${count(limits.zipEntries, 'file')} that unpack to ${mebibytes(limits.zipBytes)}.`,
    wrong: { ...SEND_ERROR, ...proxy(preFlow(step('Send-Error', `${'!'.repeat(limits.conditionDepth + 2)}debug`))) },
    right: { ...SEND_ERROR, ...proxy(preFlow(step('Send-Error', 'debug'))) },
  },
  check({ bundle, report }) {
    for (const file of bundle.files) {
      if (file.problem?.kind === 'limit')
        report({ file, range: file.problem.range, message: messages.exceeded(file.problem.message) });
    }
    for (const condition of bundle.conditions) {
      const { exceeded } = condition.parsed;
      if (exceeded !== undefined) report({ ...inCondition(condition), message: messages.exceeded(exceeded) });
    }
  },
};
