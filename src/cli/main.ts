// Declares the commands and their options.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { UsageError } from '../errors';
import { formats } from '../report/formats';
import { fitToWidth } from '../report/table';
import type { Profile, RuleLevel } from '../types';
import { version } from '../version';
import type { FaultsFlags } from './faults-command';
import { checkFlags, lintCommand, type LintFlags } from './lint-command';
import type { RoutesFlags } from './routes-command';
import { EXIT, outputWidth, print, reportFailure } from './terminal';
import type { TraceFlags } from './trace-command';

const EXAMPLES = `
Examples:
  policy-lint                                    every bundle below this folder
  policy-lint apiproxy/policies/Tag-Token.xml    one file, judged with its bundle
  policy-lint --fix "proxies/**/*.xml"           fix what has one right answer
  policy-lint -f sarif -o policy-lint.sarif      SARIF to a file, text to the terminal
  policy-lint faults apiproxy                    who handles each fault
  policy-lint routes --since origin/main         the requests that lose their key or token check
  policy-lint trace GET /shop/orders/42          the Steps that one request passes
  policy-lint explain invalid_access_token       who raises a fault

Exit codes:
  0  no errors
  1  errors, or more warnings than --max-warnings
  2  the job could not be done: usage, configuration, an unreadable path, nothing to lint`;

function addRuleLevel(text: string, levels: Record<string, RuleLevel> = {}): Record<string, RuleLevel> {
  const [, id, level] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (id === undefined || level === undefined)
    throw new InvalidArgumentError('Write <id>=error, <id>=warning or <id>=off.');
  // Checked later, against the configuration's schema.
  return { ...levels, [id]: level as RuleLevel };
}

function parseWarningLimit(text: string): number {
  if (!/^(?:\d+|-1)$/.test(text)) throw new InvalidArgumentError('Give a whole number, or -1 for no limit.');
  return text === '-1' ? Infinity : Number(text);
}

/** Options before a command would be taken for the linter's own, and silently dropped. */
function rejectLeadingOptions(program: Command, command: Command): void {
  const given = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === 'cli');
  if (given)
    throw new UsageError(
      `put options after "${command.name()}", or write ./${command.name()} to lint a folder of that name`,
    );
}

function withSharedOptions(
  command: Command,
  formatNames: string[],
  paths = 'files, folders, globs, bundle zips, or - for standard input (default: .)',
): Command {
  return command
    .argument('[paths...]', paths)
    .addOption(new Option('-f, --format <name>', 'output format').choices(formatNames).default('text'))
    .option(
      '-c, --config <file>',
      'configuration file (default: the nearest policy-lint.config.json or package.json key)',
    )
    .addOption(
      new Option('--profile <platform>', 'x (with hybrid) or edge (default: judged by each bundle)').choices([
        'x',
        'edge',
        'apigeex',
        'apigee',
      ]),
    )
    .option('--color', 'colour the output even in a pipe')
    .option('--no-color', 'never colour the output');
}

/** Before the command existed, such a line linted a folder named "trace". A verb that names no file tells the two apart. */
function lintsFolderNamedTrace(words: readonly string[]): boolean {
  const isVerb = (word: string): boolean =>
    /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/i.test(word) && !existsSync(word);
  return words.includes('trace') && words[0] !== 'help' && existsSync('trace') && !words.some(isVerb);
}

function addTraceCommand(program: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const command = program
    .command('trace')
    .description('show the Steps that one request passes; runs no script and sends nothing')
    .argument('<verb>', 'such as GET')
    .argument('<path>', 'with the base path, and any query');
  withSharedOptions(
    command,
    ['text', 'json'],
    'folders or bundle zips that hold the proxy and its shared flows (default: .)',
  )
    .option(
      '-H, --header <name: value>',
      'a header of the request, or with no value one that it lacks; may be repeated',
      collect,
    )
    .option(
      '--set <variable=value>',
      'take the variable to have this value, or with null none; may be repeated',
      collect,
    )
    .option('-d, --data <form>', 'the body, as a form such as a=1&b=2; may be repeated', collect)
    .option('--fault <name>', 'start at the fault rules, with this fault')
    .action(async (verb: string, path: string, paths: string[], flags: TraceFlags) => {
      const { traceCommand } = await import('./trace-command');
      process.exitCode = await traceCommand(verb, path, paths.length > 0 ? paths : ['.'], flags);
    });
}

/** Before the command existed, such a line linted a folder named "routes". What only the command takes tells the two apart. */
function lintsFolderNamedRoutes(words: readonly string[]): boolean {
  const isForCommand = (word: string): boolean => /^(?:--since(?:=.*)?|(?:-f|--format=)?markdown|\.)$/s.test(word);
  return (
    words.includes('routes') &&
    words[0] !== 'help' &&
    existsSync('routes') &&
    !(words[0] === 'routes' && words.some(isForCommand))
  );
}

function addRoutesCommand(program: Command): void {
  withSharedOptions(program.command('routes'), ['text', 'json', 'markdown'])
    .description('show which requests are checked for a key or token, and where they end')
    .option(
      '--since <git ref>',
      'show what differs from that revision, and exit 1 if a request to a backend loses its check',
    )
    .action(async (paths: string[], flags: RoutesFlags) => {
      const { routesCommand } = await import('./routes-command');
      process.exitCode = await routesCommand(paths.length > 0 ? paths : ['.'], flags);
    });
}

function buildProgram(words: readonly string[]): Command {
  const program = new Command('policy-lint')
    .description('Lint Apigee proxy and shared-flow bundles.')
    .usage('[options] [paths...]\n       policy-lint <command> [options]')
    .version(version)
    .helpCommand('help [command]', 'show the help of a command')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: print })
    .addHelpText('after', EXAMPLES)
    .hook('preSubcommand', rejectLeadingOptions);

  withSharedOptions(program, Object.keys(formats))
    .option('-o, --output <file>', 'write the chosen format there, and text to the terminal')
    .option(
      '--rule <id=level>',
      'set a rule, or a category such as tidy-up, to error, warning or off; may be repeated',
      addRuleLevel,
    )
    .option('--max-warnings <n>', 'exit 1 on more warnings than this', parseWarningLimit)
    .option('-q, --quiet', 'report errors only')
    .option('--statistics', 'count the findings of each rule instead of listing them')
    .option('--print-config', 'print the settings that apply to a path, and lint nothing')
    .option('--fix', 'fix the findings that have one safe answer, and list each change')
    .option('--diff', 'print what --fix would change, and write nothing')
    .option('--baseline <file>', 'hide the findings recorded in this file (default: the configured one)')
    .option('--no-baseline', 'show the findings that the configured baseline hides')
    .addOption(
      new Option(
        '--write-baseline [file]',
        'record the current findings there (default: the configured baseline)',
      ).conflicts(['watch', 'diff']),
    )
    .option('--whole-bundle', "also report the other files of a named file's bundle")
    .option('--tracked', 'treat files that git does not track as absent')
    .option('--stdin-filename <path>', 'judge standard input as this file')
    .option('--watch', 'lint again after each change')
    .option('--lsp', 'run the language server on standard input and output')
    // Editors add these two to the command line of a server.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async (given: string[], flags: LintFlags) => {
      if (flags.lsp) {
        const { config, profile, rule: rules, baseline } = flags;
        (await import('../server/main')).serve({ config, profile, rules, baseline });
        return;
      }
      if (flags.stdio) throw new UsageError('--stdio needs --lsp');
      const paths = given.length > 0 ? given : [flags.stdinFilename === undefined ? '.' : '-'];
      if (flags.printConfig) {
        (await import('./print-config')).printConfig(paths, flags);
        return;
      }
      checkFlags(paths, flags);
      process.exitCode = await (flags.watch
        ? (await import('./watch')).watch(paths, flags)
        : lintCommand(paths, flags));
    });

  withSharedOptions(program.command('faults'), ['text', 'json', 'mermaid'])
    .description('show which rule handles which fault')
    .option('-o, --output <file>', 'write there instead of to the terminal')
    .option('--platform', 'list every platform fault instead of counting them')
    .action(async (paths: string[], flags: FaultsFlags) => {
      const { faultsCommand } = await import('./faults-command');
      process.exitCode = await faultsCommand(paths.length > 0 ? paths : ['.'], flags);
    });
  if (!lintsFolderNamedTrace(words)) addTraceCommand(program);
  if (!lintsFolderNamedRoutes(words)) addRoutesCommand(program);
  program
    .command('explain')
    .description("explain a rule id, a category, a fault name, a policy type, a variable or one of apigeelint's ids")
    .argument('<name>')
    .argument('[paths...]', 'for a variable: bundles in which to list where it is set and read')
    .action(async (topic: string, paths: string[]) => {
      process.exitCode = await (await import('./explain-command')).explainCommand(topic, paths);
    });
  program
    .command('rules')
    .description('list the rules')
    .addOption(new Option('-f, --format <name>', 'output format').choices(['text', 'json']).default('text'))
    .action(async ({ format }: { format: string }) => {
      const { listRules, rulesAsJson } = await import('../report/explain');
      print(format === 'json' ? rulesAsJson() : fitToWidth(listRules(), outputWidth()));
    });
  program
    .command('init')
    .description('write a configuration, an empty baseline, a pre-commit entry and editor settings; overwrites nothing')
    .addOption(
      new Option('--profile <platform>', 'x or edge (default: from .apigeelintrc or the bundles)').choices([
        'x',
        'edge',
      ]),
    )
    .action(async ({ profile }: { profile?: Profile }) => (await import('./init')).init(profile));
  return program;
}

export async function main(argv: readonly string[]): Promise<void> {
  try {
    await buildProgram(argv.slice(2)).parseAsync(argv);
  } catch (error) {
    // commander has printed its own message.
    if (!(error instanceof CommanderError)) reportFailure(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.failure;
  }
}
