import { Workspace } from '../../src/run/workspace.ts';
import { DiskTree } from '../../src/sources/file-tree.ts';
import { project } from '../support/project.mjs';

test.each([
  ['a small walk', 10, undefined, 10],
  ['a large walk', 2001, undefined, 0],
  ['a large walk that is watched', 2001, new DiskTree(), 2001],
])('after %s, the listings that are kept', (_, folders, disk, kept) => {
  const cwd = project();
  const workspace = new Workspace({ cwd, disk });
  for (let index = 0; index < folders; index++) workspace.disk.list(`${cwd}/${index}`);
  workspace.release();
  expect(workspace.disk.listedFolders).toHaveLength(kept);
});
