import { tagToken } from '../examples';
import type { Rule } from '../rule';

export const xmlSyntax: Rule = {
  id: 'xml-syntax',
  defaultLevel: 'error',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'Ill-formed XML, bytes that do not fit the encoding, or a DOCTYPE declaration.',
    why: 'Apigee cannot import a bundle with such a file. The finding names the first cause; the file is not checked further.',
    wrong: tagToken({ token: '<AccessToken ref={request.queryparam.token}/>' }),
    right: tagToken(),
  },
  check({ bundle, report }) {
    for (const file of bundle.files) {
      const { problem } = file;
      if (problem?.kind === 'syntax') report({ file, ...problem, formerly: [{ range: problem.noticedAt }] });
    }
  },
};
