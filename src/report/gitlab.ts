import { createHash } from 'node:crypto';
import { absolutePath, relativePath } from '../sources/paths';
import { identify } from './fingerprints';
import type { Formatter } from './formatter';
import { toJson } from './json';
import { omissionsOf } from './omissions';

export const formatGitlab: Formatter = (run, { repositoryRoot }) => {
  const root = repositoryRoot();
  const findings = identify(run.diagnostics, root).map(({ finding, path, fingerprint }) => ({
    description: finding.message,
    check_name: finding.rule,
    fingerprint,
    severity: finding.severity === 'error' ? 'major' : 'minor',
    location: { path, lines: { begin: finding.line, end: finding.endLine } },
  }));
  const omissions = omissionsOf(run).map(({ file, id, message }) => {
    const path = relativePath(root, absolutePath(run.cwd, file));
    return {
      description: message,
      check_name: id,
      fingerprint: createHash('sha256').update(`${path}\0${message}`).digest('hex'),
      severity: id === 'unchecked' ? 'info' : 'blocker',
      location: { path, lines: { begin: 1, end: 1 } },
    };
  });
  return toJson([...findings, ...omissions]);
};
