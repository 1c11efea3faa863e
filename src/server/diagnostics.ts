// Keeps the editor's diagnostics equal to what the command line would report for the bundles that have an open file.
import { setTimeout as delay } from 'node:timers/promises';
import * as lsp from 'vscode-languageserver/node';
import { getOrCreate, groupBy, unique } from '../collections';
import { UsageError } from '../errors';
import { crashMessage } from '../findings/run-rules';
import type { LintRun } from '../run/lint';
import { absolutePath, relativePath } from '../sources/paths';
import { printable } from '../text/words';
import type { Finding, Location } from '../types';
import { locateConfigError } from './config-error';
import type { ServerContext } from './context';
import { hasChanged } from './editor-disk';
import { rangeOfLocation } from './positions';
import { headingOfRule } from './rule-docs';
import { EditorSession } from './session';

interface Checked {
  stamps: ReadonlyMap<string, string>;
  run: LintRun | undefined;
  byPath: Map<string, lsp.Diagnostic[]>;
}

/** Long enough for the edits that have already arrived, and the completion that follows one, to go first. */
const SETTLE_MS = 3;
/** How often the disk is polled, since some editors watch no files or miss a folder's rename. */
const POLL_MS = 1000;
/** The pause after a poll is this many times its duration, so that a large workspace costs little CPU. */
const POLL_SHARE = 30;

export class DiagnosticsPublisher {
  private readonly units = new Map<string, Checked>();
  private readonly sent = new Map<string, { uri: string; json: string }>();
  private readonly edited = new Set<string>();
  private readonly stale = new Set<string>();
  private mustLookAtDisk = false;
  private urgent: Promise<void> | undefined;
  private work: Promise<void> | undefined;

  private isStopped = false;
  private readonly session: EditorSession;

  constructor(private readonly context: ServerContext) {
    this.session = context.session;
  }

  stop(): void {
    this.isStopped = true;
  }

  /** A buffer was opened, edited or closed. */
  bufferChanged(path: string): void {
    this.edited.add(path);
    this.schedule();
  }

  diskMayHaveChanged(): void {
    this.mustLookAtDisk = true;
    this.schedule();
  }

  /** Puts the next update off until the answer has gone out, since a user is waiting for it. */
  postponeUpdateFor<T>(answer: Promise<T>): Promise<T> {
    this.urgent = Promise.allSettled([answer]).then(() => delay(SETTLE_MS));
    return answer;
  }

  checkAll(): void {
    for (const unit of this.units.keys()) this.stale.add(unit);
    this.schedule();
  }

  startPolling(pause = POLL_MS): void {
    setTimeout(() => {
      const start = performance.now();
      if (this.units.size > 0 || this.session.buffers.byPath.size > 0) this.diskMayHaveChanged();
      void this.settled().then(() =>
        this.startPolling(Math.max(POLL_MS, Math.min(performance.now() - start, POLL_MS) * POLL_SHARE)),
      );
    }, pause).unref();
  }

  /** The last run of the file's bundle, once nothing is pending. */
  async runFor(path: string): Promise<LintRun | undefined> {
    await this.settled();
    return this.units.get(this.session.unitOf(path) ?? '')?.run;
  }

  private async settled(): Promise<void> {
    while (this.work) await this.work;
  }

  private send(params: lsp.PublishDiagnosticsParams): void {
    if (!this.isStopped) void this.context.connection.sendDiagnostics(params);
  }

  private schedule(): void {
    if (this.isStopped) return;
    this.work ??= delay(SETTLE_MS)
      .then(() => this.urgent)
      .then(() => this.update())
      .catch((error: unknown) => this.session.warn(crashMessage('the language server', 'an update', error)))
      .finally(() => {
        this.work = undefined;
        if (this.edited.size + this.stale.size > 0 || this.mustLookAtDisk) this.schedule();
      });
  }

  private async update(): Promise<void> {
    const { session, units } = this;
    const edited = [...this.edited];
    const stale = new Set(this.stale);
    const looksAtDisk = this.mustLookAtDisk;
    this.edited.clear();
    this.stale.clear();
    this.mustLookAtDisk = false;

    const unitsOf = (paths: Iterable<string>): string[] => [...paths].flatMap((path) => session.unitOf(path) ?? []);
    const open = new Set(unitsOf(session.buffers.byPath.keys()));
    const seesOtherFlows = looksAtDisk && session.refreshIndex();
    const isDue = (unit: string): boolean => {
      const { stamps } = units.get(unit) ?? {};
      return (
        !stamps ||
        seesOtherFlows ||
        stale.has(unit) ||
        edited.some((path) => stamps.has(path)) ||
        (looksAtDisk && hasChanged(stamps))
      );
    };
    for (const unit of units.keys()) if (!open.has(unit)) units.delete(unit);
    session.keepCachesOf(open);
    const versions = new Map(Array.from(session.buffers.byPath, ([path, { version }]) => [path, version]));
    // The edited bundle comes first, since the user is looking at it.
    for (const unit of unique([...unitsOf(edited).filter((each) => open.has(each)), ...[...open].filter(isDue)])) {
      units.set(unit, await this.check(unit));
      this.publish(
        versions,
        edited.filter((path) => units.get(unit)?.run?.judged.has(path)),
      );
    }
    this.publish(versions, []);
  }

  private async check(unit: string): Promise<Checked> {
    const { outcome, stamps, cwd, settingsFiles } = await this.session.check(unit);
    if (outcome instanceof Error) {
      const isUsage = outcome instanceof UsageError;
      const message = isUsage
        ? `${outcome.message.replace(/(?<![.?!])$/, '.')} Nothing is checked until this is fixed.`
        : crashMessage('linting', relativePath(cwd, unit), outcome);
      this.session.warn(message);
      // A message fades, and an empty list of problems would then say that all is well.
      const openFiles = [...this.session.buffers.byPath.keys()].filter((path) => this.session.unitOf(path) === unit);
      const located = isUsage ? locateConfigError(outcome.message, settingsFiles) : undefined;
      const diagnostic = {
        range: located?.range ?? lsp.Range.create(0, 0, 0, 0),
        severity: lsp.DiagnosticSeverity.Error,
        source: 'policy-lint',
        code: isUsage ? 'configuration' : 'unchecked',
        message: printable(message),
      };
      const paths = located ? [located.path] : openFiles;
      return { stamps, run: undefined, byPath: new Map(paths.map((path) => [path, [diagnostic]])) };
    }
    outcome.problems.forEach(this.session.warn);
    const byPath = new Map<string, lsp.Diagnostic[]>();
    const add = (path: string, diagnostic: lsp.Diagnostic): void =>
      void getOrCreate(byPath, path, (): lsp.Diagnostic[] => []).push(diagnostic);
    for (const { path, finding } of outcome.diagnostics) add(path, toLspDiagnostic(this.context, cwd, finding));
    for (const { file, reason } of outcome.unchecked)
      add(absolutePath(cwd, file), {
        range: lsp.Range.create(0, 0, 0, 0),
        severity: lsp.DiagnosticSeverity.Information,
        source: 'policy-lint',
        code: 'unchecked',
        message: `Not checked, as ${reason}.`,
      });
    return { stamps, run: outcome, byPath };
  }

  /** Sends what differs from the last time, and the `awaited` files in any case. */
  private publish(versions: ReadonlyMap<string, number>, awaited: readonly string[]): void {
    const current = groupBy(
      [...this.units.values()].flatMap(({ byPath }) => [...byPath]),
      ([path]) => path,
    );
    for (const path of unique([...awaited, ...current.keys(), ...this.sent.keys()])) {
      // Two bundles may report the same of a file beside them.
      const diagnostics = [
        ...new Map(
          (current.get(path) ?? []).flatMap(([, all]) => all).map((each) => [JSON.stringify(each), each]),
        ).values(),
      ];
      const [uri, json, last] = [this.session.buffers.uriOf(path), JSON.stringify(diagnostics), this.sent.get(path)];
      if (last && last.uri !== uri) this.send({ uri: last.uri, diagnostics: [] });
      if (awaited.includes(path) || last?.json !== json || last.uri !== uri)
        this.send({ uri, version: versions.get(path), diagnostics });
      if (diagnostics.length > 0) this.sent.set(path, { uri, json });
      else this.sent.delete(path);
    }
  }
}

/** Editors fade these. Other tidy-ups are mistakes, not things that nothing uses. */
const UNUSED = ['unused-policy', 'unused-resource', 'unused-target'];

export function toLspDiagnostic(
  { session: { buffers }, client }: ServerContext,
  cwd: string,
  finding: Finding,
): lsp.Diagnostic {
  const { codeDescriptionSupport, relatedInformation, tagSupport } = client.textDocument?.publishDiagnostics ?? {};
  const heading = codeDescriptionSupport ? headingOfRule(finding.rule) : undefined;
  const related = relatedInformation ? finding.related : undefined;
  const locate = (place: Location): lsp.Location => {
    const path = absolutePath(cwd, place.file);
    return { uri: buffers.uriOf(path), range: rangeOfLocation(buffers, path, place) };
  };
  return {
    range: locate(finding).range,
    severity: finding.severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: 'policy-lint',
    code: finding.rule,
    codeDescription: heading && { href: `${heading.uri}#L${heading.line + 1}` },
    message: finding.message,
    tags: UNUSED.includes(finding.rule)
      ? tagSupport?.valueSet.filter((tag) => tag === lsp.DiagnosticTag.Unnecessary)
      : undefined,
    relatedInformation: related?.map((other) => ({ location: locate(other), message: other.message })),
  };
}
