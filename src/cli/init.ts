import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { fileMentions } from '../config/json-file';
import { CONFIG_FILE, packageConfig } from '../config/lookup';
import { errorCode, reasonOf, UsageError } from '../errors';
import { serialiseBaseline } from '../findings/baseline';
import { toJson } from '../report/json';
import { parentOf } from '../sources/paths';
import { logSafe } from '../text/words';
import type { Profile } from '../types';
import { BASELINE_FILE, firstConfig } from './init-config';
import { print } from './terminal';
import { WATCH_MARKERS } from './watch';

const VS_CODE_SETTINGS = {
  'xml.fileAssociations': [
    {
      pattern: '**/{apiproxy,sharedflowbundle}/{policies,proxies,targets,sharedflows}/*.xml',
      systemId: 'node_modules/policy-lint/schemas/apigee.xsd',
    },
  ],
};

const NEXT_STEPS = `
Next:
  npx policy-lint                     see the findings
  npx policy-lint --write-baseline    accept those that you will not fix now
  pre-commit install                  check every commit
`;

// --no-install keeps npx from fetching whatever the registry has under this name.
const PRE_COMMIT = String.raw`repos:
  - repo: local
    hooks:
      - id: policy-lint
        name: policy-lint
        entry: npx --no-install policy-lint --tracked
        language: system
        always_run: true
        pass_filenames: false
`;

const PROBLEM_MATCHER = {
  owner: 'policy-lint',
  source: 'policy-lint',
  fileLocation: ['relative', '${workspaceFolder}'],
  pattern: {
    regexp: String.raw`^(.+?):(\d+):(\d+): (error|warning): (.*) \[([a-z-]+)\]$`,
    file: 1,
    line: 2,
    column: 3,
    severity: 4,
    message: 5,
    code: 6,
  },
};

const wholeLine = (text: string): string => `^${text.replaceAll('.', '\\.')}$`;
const COMMAND = 'npx --no-install policy-lint --format compact';

const TASKS = {
  version: '2.0.0',
  tasks: [
    { label: 'policy-lint', type: 'shell', command: COMMAND, problemMatcher: PROBLEM_MATCHER },
    {
      label: 'policy-lint: watch',
      type: 'shell',
      command: `${COMMAND} --watch`,
      isBackground: true,
      problemMatcher: {
        ...PROBLEM_MATCHER,
        background: {
          activeOnStart: true,
          beginsPattern: wholeLine(WATCH_MARKERS.begin),
          endsPattern: wholeLine(WATCH_MARKERS.end),
        },
      },
    },
  ],
};

/** Writes the starter files into the working directory. One that exists is kept, and what it lacks is printed. */
export async function init(profile?: Profile): Promise<void> {
  if (packageConfig('package.json', 'package.json')) print('Kept the configuration in package.json.\n');
  else if (existsSync(CONFIG_FILE)) print(`Kept ${CONFIG_FILE}, which exists already.\n`);
  else {
    const { config, remarks } = await firstConfig(profile);
    offer(CONFIG_FILE, toJson(config), false);
    for (const remark of remarks) print(`  ${logSafe(remark)}\n`);
    offer(BASELINE_FILE, serialiseBaseline('.', []), false);
  }
  offer('.pre-commit-config.yaml', PRE_COMMIT, true);
  offer('.vscode/tasks.json', toJson(TASKS), true);
  offer('.vscode/settings.json', toJson(VS_CODE_SETTINGS), true);
  const hasBaselineKey = [CONFIG_FILE, 'package.json'].some((path) => fileMentions(path, '"baseline"'));
  print(hasBaselineKey ? NEXT_STEPS : `\nAdd "baseline": "${BASELINE_FILE}" to the configuration.${NEXT_STEPS}`);
}

function offer(path: string, content: string, isShared: boolean): void {
  try {
    if (!existsSync(parentOf(path))) mkdirSync(parentOf(path));
    writeFileSync(path, content, { flag: 'wx' });
    print(`Created ${path}.\n`);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw new UsageError(`cannot write ${path}: ${reasonOf(error)}`);
    const lacksEntry = isShared && !fileMentions(path, 'policy-lint');
    print(`Kept ${path}, which exists already.${lacksEntry ? ` Merge this into it:\n\n${content}` : ''}\n`);
  }
}
