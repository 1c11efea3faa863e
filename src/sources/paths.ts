import path from 'node:path';

/** Inside the program, paths are absolute and use `/` on every system. */
export function absolutePath(cwd: string, given: string): string {
  return withSlashes(path.resolve(cwd, given));
}

export function relativePath(from: string, to: string): string {
  return to.startsWith(`${from}/`) ? to.slice(from.length + 1) : withSlashes(path.relative(from, to)) || '.';
}

function withSlashes(native: string): string {
  return path.sep === '/' ? native : native.replaceAll(path.sep, '/');
}

export function parentOf(file: string): string {
  const slash = file.lastIndexOf('/');
  // Near the root, drives and shares need the system's rules; elsewhere slicing is much quicker.
  return slash > 2 && !file.startsWith('//') ? file.slice(0, slash) : path.dirname(file);
}

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function withoutXmlExtension(name: string): string {
  return name.replace(/\.xml$/i, '');
}

export function isXmlName(name: string): boolean {
  return /\.xml$/i.test(name);
}

/** `folder` and each folder above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = parentOf(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}
