// The documents that are open in the editor, by path.
import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { absolutePath } from '../sources/paths';

export interface OpenBuffer {
  uri: string;
  version: number;
  text: string;
  /** Whether its file existed at the last edit. If so, the buffer stops counting once the file is gone. */
  wasOnDisk: boolean;
}

/** Undefined for anything but a file. Clients spell a drive as `c%3A` or `C:`. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return absolutePath(fileURLToPath(uri), '.').replace(/^\/?[A-Z]:/, (drive) => drive.toLowerCase());
  } catch {
    return undefined;
  }
}

export class Buffers {
  readonly byPath = new Map<string, OpenBuffer>();
  /** The client's spelling of each Windows drive, such as `file:///c%3A` for `file:///c:`. */
  private readonly drives = new Map<string, string>();

  set(document: TextDocument): string | undefined {
    const { uri, version } = document;
    const path = pathOfUri(uri);
    if (path === undefined) return undefined;
    this.byPath.set(path, { uri, version, text: document.getText(), wasOnDisk: existsSync(path) });
    const drive = /^file:\/\/\/[a-z](?::|%3a)/i.exec(uri)?.[0];
    if (drive !== undefined) this.drives.set(drive.toLowerCase().replace('%3a', ':'), drive);
    return path;
  }

  markSaved(path: string): void {
    const buffer = this.byPath.get(path);
    if (buffer) buffer.wasOnDisk = true;
  }

  /** In the client's own spelling, as far as that is known. */
  uriOf(path: string): string {
    return (
      this.byPath.get(path)?.uri ??
      pathToFileURL(path).href.replace(/^file:\/\/\/[a-z]:/i, (drive) => this.drives.get(drive) ?? drive)
    );
  }

  /** The engine reads a text without its byte-order mark, but a client that sends the mark counts it. */
  bomLength(path: string): number {
    return this.byPath.get(path)?.text.startsWith('\ufeff') ? 1 : 0;
  }
}
