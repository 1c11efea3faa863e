import { Workspace } from '../../src/run/workspace';
import { DiskTree } from '../../src/sources/file-tree';
import { project, runJson } from '../support/project.mjs';
import { bundle, callout, policy, preFlow, proxy, rule, rules, sharedFlow, step } from '../support/xml.mjs';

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

const padding = (length) => `<!--${' '.repeat(length)}-->`;
const caller = (name) =>
  bundle({
    root: `${name}/apiproxy`,
    policies: [callout('Call', 'guard')],
    proxy: proxy(padding(900_000), preFlow(step('Call')), rules(rule('r', 'oauthV2.Kye.failed = true', step('Call')))),
  });

// Enough text that the shared flow is let go along the way, both before and after its own turn.
const NAMES = ['a', 'b', 'c', 'd', 'w', 'x', 'y', 'z'];
const folder = project({
  ...sharedFlow('guard', [policy('VerifyAPIKey', 'Key')], [padding(510_000), step('Key'), step('Absent')], 'm'),
  ...Object.assign({}, ...NAMES.map(caller)),
});

test('a shared flow is one object until it is released, and is then read again', async () => {
  const workspace = new Workspace({ cwd: folder });
  const found = [];
  await workspace.forEachBundle(['.'], ({ findSharedFlow }) => {
    expect(findSharedFlow('guard')).toBe(findSharedFlow('m'));
    found.push(findSharedFlow('guard'));
    workspace.sharedFlows.release();
  });
  expect(found.map(({ policies }) => policies[0].name)).toEqual(Array(9).fill('Key'));
  expect(found[1]).toBe(found[0]);
  expect(found.at(-1)).not.toBe(found[0]);
});

test('every caller in a large run sees it, and its own findings come once', () => {
  const { findings, summary } = runJson(folder);
  const filesOf = (id) => findings.filter(({ rule }) => rule === id).map(({ file }) => file.split('/')[0]);
  expect(filesOf('fault-variable')).toEqual(NAMES);
  expect(filesOf('missing-policy')).toEqual(['m']);
  expect(summary.bundles).toBe(9);
});
