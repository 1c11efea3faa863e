import fs from 'node:fs';
import path from 'node:path';
import { DiskTree } from '../../src/sources/file-tree.ts';
import { project } from '../support/project.mjs';

test('a large walk lets go of its listings, and still knows which folders to watch', () => {
  const folder = project();
  const disk = new DiskTree();
  const namesAfterRelease = () => {
    disk.release();
    return [...disk.list(folder).keys()];
  };
  disk.list(folder);
  fs.writeFileSync(path.join(folder, 'new.xml'), '');
  expect(namesAfterRelease()).toEqual([]);

  const others = Array.from({ length: 5000 }, (_, index) => `${folder}/${index}`);
  for (const other of others) disk.list(other);
  expect(namesAfterRelease()).toEqual(['new.xml']);
  expect(disk.listedFolders).toEqual([folder, ...others]);
});
