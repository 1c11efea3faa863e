// A small editor for the tests and the benchmark: it runs the real server, and keeps buffers and diagnostics.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const BIN = fileURLToPath(new URL('../bin/policy-lint.js', import.meta.url));
const PATIENCE_MS = 20_000;

/** What VS Code declares, as far as the server asks. */
export const FULL_CLIENT = {
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename'], changeAnnotationSupport: {} },
    fileOperations: { willRename: true },
  },
  window: { showDocument: { support: true } },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
    completion: { completionItem: { snippetSupport: true }, completionItemKind: { valueSet: [] } },
    hover: { contentFormat: ['markdown'] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true },
    rename: { prepareSupport: true, honorsChangeAnnotations: true },
  },
};

export class Editor {
  buffers = new Map();
  diagnostics = new Map();
  messages = [];
  /** The documents that the server has asked to show. */
  shown = [];
  /** Everything that the server has written. */
  traffic = '';
  #waiters = new Set();
  #version = 0;

  static async start(root, { capabilities = FULL_CLIENT, hasRoot = true, ...options } = {}) {
    const editor = Editor.spawn(root, options);
    const rootUri = hasRoot ? pathToFileURL(root).href : null;
    const answer = await editor.connection.sendRequest('initialize', { processId: null, rootUri, capabilities });
    editor.capabilities = answer.capabilities;
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  /** Runs the server, and sends it nothing. */
  static spawn(root, { nodeArgs = [], args = [], keepsTraffic = true } = {}) {
    const editor = new Editor();
    editor.root = root;
    editor.process = spawn(process.execPath, [...nodeArgs, BIN, '--lsp', '--stdio', ...args], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const connection = (editor.connection = createMessageConnection(editor.process.stdout, editor.process.stdin));
    if (keepsTraffic) editor.process.stdout.on('data', (bytes) => (editor.traffic += bytes));
    connection.onNotification((method, params) => {
      if (method === 'textDocument/publishDiagnostics') editor.diagnostics.set(params.uri, params);
      if (method === 'window/showMessage') editor.messages.push(params.message);
      for (const waiter of editor.#waiters) waiter();
    });
    connection.onRequest('workspace/applyEdit', ({ edit }) => editor.apply(edit).then(() => ({ applied: true })));
    connection.onRequest('window/showDocument', (params) => ({ success: editor.shown.push(params) > 0 }));
    connection.listen();
    return editor;
  }

  /** Resolves to the exit code. */
  async stop() {
    const exited = new Promise((resolve) => this.process.once('exit', resolve));
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    const code = await exited;
    this.connection.dispose();
    return code;
  }

  uri(name) {
    return name.startsWith('file:') ? name : pathToFileURL(path.join(this.root, name)).href;
  }

  nameOf(uri) {
    return path.relative(this.root, fileURLToPath(uri)).replaceAll(path.sep, '/');
  }

  text(name) {
    return this.buffers.get(name) ?? fs.readFileSync(path.join(this.root, name), 'utf8');
  }

  /** Opens the file, or changes its buffer. Resolves to the version. */
  async type(name, text = this.text(name)) {
    const textDocument = { uri: this.uri(name), version: ++this.#version };
    const isOpen = this.buffers.has(name);
    this.buffers.set(name, text);
    if (isOpen)
      await this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else
      await this.connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: 'xml', text },
      });
    return textDocument.version;
  }

  /** As `type`, and resolves to the diagnostics of that version. */
  async check(name, text) {
    const version = await this.type(name, text);
    await this.until(() => this.diagnostics.get(this.uri(name))?.version === version);
    return this.findings(name);
  }

  close(name) {
    this.buffers.delete(name);
    return this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  findings(name) {
    return this.diagnostics.get(this.uri(name))?.diagnostics ?? [];
  }

  until(holds) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`never came true: ${holds}`)), PATIENCE_MS);
      const waiter = () => {
        if (!holds()) return;
        clearTimeout(timer);
        this.#waiters.delete(waiter);
        resolve();
      };
      this.#waiters.add(waiter);
      waiter();
    });
  }

  documentOf(name) {
    return TextDocument.create(this.uri(name), 'xml', 0, this.text(name));
  }

  /** A request at the "|" in `place`, which is a piece of the file's text. */
  ask(method, name, place, more = {}) {
    const found = this.text(name).indexOf(place.replace('|', ''));
    if (found === -1) throw new Error(`${name} lacks ${place}`);
    const position = this.documentOf(name).positionAt(found + place.indexOf('|'));
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      position,
      range: { start: position, end: position },
      context: { diagnostics: [], includeDeclaration: true },
      ...more,
    });
  }

  /** Writes the edit to disk, and brings the open buffers up to date. */
  async apply({ changes = {}, documentChanges = [] }) {
    const steps = [
      ...Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits })),
      ...documentChanges,
    ];
    for (const { kind, uri, oldUri, newUri, textDocument, edits } of steps) {
      if (kind === 'create') {
        fs.mkdirSync(path.dirname(fileURLToPath(uri)), { recursive: true });
        fs.writeFileSync(fileURLToPath(uri), '', { flag: 'wx' });
      } else if (kind === 'rename') {
        fs.renameSync(fileURLToPath(oldUri), fileURLToPath(newUri));
        if (this.buffers.has(this.nameOf(oldUri))) await this.close(this.nameOf(oldUri));
      } else {
        const name = this.nameOf(textDocument.uri);
        const text = TextDocument.applyEdits(this.documentOf(name), edits);
        fs.writeFileSync(fileURLToPath(textDocument.uri), text);
        if (this.buffers.has(name)) await this.type(name, text);
      }
    }
  }
}
