import { assign, reading, running } from '../support/flows.mjs';
import { project, run } from '../support/project.mjs';

test('explain tells of a built-in, corrects a guess, and lists the uses of any variable', () => {
  const cwd = project(running(assign('Set', 'tier'), reading('tier')));
  expect(run(cwd, ['explain', 'response.header.etag']).stdout).toMatch(
    /header of the response[^]*target's response flow/,
  );
  expect(run(cwd, ['explain', 'request.method'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"request.verb"'),
  });
  expect(run(cwd, ['explain', 'tier', '.']).stdout).toMatch(
    /set +apiproxy\/policies\/Set\.xml:1:\d+ +Set +proxy request\n +read +apiproxy\/policies\/Read\.xml/,
  );
  expect(run(cwd, ['explain', 'absent', '.']).status).toBe(2);
});

test('explain gives the elements, platforms and deployment errors of a type', () => {
  expect(run(project(), ['explain', 'CORS']).stdout).toMatch(
    /X and hybrid only[^]*AllowOrigins .*Required[^]*MissingAllowOrigins/,
  );
  expect(run(project(), ['explain', 'InvalidAllowedRate']).stdout).toMatch(
    /deployment error of SpikeArrest[^]* at Rate\./,
  );
});
