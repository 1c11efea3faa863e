// The status bar's item: which copy of policy-lint runs, and whether it is well.
import { languages, StatusBarAlignment, ThemeColor, window, type Disposable } from 'vscode';

export interface ServerState {
  phase: 'off' | 'starting' | 'running' | 'stopped';
  /** The path of the command that was started. */
  module?: string;
  isOwnCopy?: boolean;
  version?: string;
}

const APIGEE_FILE = /\/(?:apiproxy|sharedflowbundle)\/|\/policy-lint\.config\.json$/;

const LOOKS = {
  off: { icon: 'circle-slash', command: 'policy-lint.openSettings', says: 'Switched off by policy-lint.enable.' },
  starting: { icon: 'sync~spin', command: 'policy-lint.showOutput', says: 'Starting.' },
  running: { icon: 'check', command: 'policy-lint.showOutput', says: 'Running.' },
  stopped: { icon: 'error', command: 'policy-lint.restart', says: 'The server has stopped. Click to restart it.' },
};

export class StatusItem implements Disposable {
  private readonly item = window.createStatusBarItem('policy-lint.status', StatusBarAlignment.Right);
  private readonly listeners = [
    window.onDidChangeActiveTextEditor(() => this.render()),
    languages.onDidChangeDiagnostics(() => this.render()),
  ];
  private state: ServerState = { phase: 'starting' };

  set(state: ServerState): void {
    this.state = state;
    this.render();
  }

  dispose(): void {
    for (const each of [this.item, ...this.listeners]) each.dispose();
  }

  private render(): void {
    const { item, state } = this;
    const ours = languages.getDiagnostics().flatMap(([, all]) => all.filter(({ source }) => source === 'policy-lint'));
    const wrong = ours.find(({ code }) => code === 'configuration');
    const { icon, command, says } = wrong
      ? { icon: 'error', command: 'workbench.actions.view.problems', says: wrong.message }
      : LOOKS[state.phase];
    const copy = state.isOwnCopy ? 'bundled' : 'workspace';
    item.name = 'policy-lint';
    item.text = [`$(${icon}) policy-lint`, state.version, state.module && `(${copy})`].filter(Boolean).join(' ');
    item.tooltip = [says, state.module].filter(Boolean).join('\n');
    item.command = command;
    item.backgroundColor = icon === 'error' ? new ThemeColor('statusBarItem.errorBackground') : undefined;
    // The extension starts for any XML or JSON file, and stays out of sight in other projects.
    const path = window.activeTextEditor?.document.uri.path ?? '';
    if (icon === 'error' || ours.length > 0 || APIGEE_FILE.test(path)) item.show();
    else item.hide();
  }
}
