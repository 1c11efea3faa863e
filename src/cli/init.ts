import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { fileMentions } from '../config/json-file';
import { CONFIG_FILE, packageConfig } from '../config/lookup';
import { errorCode, reasonOf, UsageError } from '../errors';
import { toJson } from '../report/json';
import { parentOf } from '../sources/paths';
import { print } from './terminal';
import { WATCH_MARKERS } from './watch';

const CONFIG = {
  $schema: './node_modules/policy-lint/schemas/config.schema.json',
  rules: {},
  ignore: [],
  knownFaults: [],
  reservedAttributes: [],
};

// --no-install keeps npx from fetching whatever the registry has under this name.
const PRE_COMMIT = String.raw`repos:
  - repo: local
    hooks:
      - id: policy-lint
        name: policy-lint
        entry: npx --no-install policy-lint --whole-bundle
        language: system
        files: (?i)\.xml$
        require_serial: true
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
export function init(): void {
  if (packageConfig('package.json', 'package.json')) print('Kept the configuration in package.json.\n');
  else offer(CONFIG_FILE, toJson(CONFIG), false);
  offer('.pre-commit-config.yaml', PRE_COMMIT, true);
  offer('.vscode/tasks.json', toJson(TASKS), true);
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
