import { briefs, levels } from '../../support/lint.mjs';
import { jar } from '../../support/project.mjs';
import { runningUrl, withJars } from '../../support/resources.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

const A_JS = { 'apiproxy/resources/jsc/a.js': '' };

test.each([
  ['a script', runningUrl('jsc://a.js', A_JS), []],
  ['a script in another case', runningUrl('jsc://A.js', A_JS), ['missing-resource: jsc://A.js -> jsc://a.js']],
  [
    'a script in resources/ itself',
    runningUrl('jsc://a.js', { 'apiproxy/resources/a.js': '' }),
    ['missing-resource: jsc://a.js'],
  ],
  ['a script that a template makes', runningUrl('jsc://a.js', { 'templates/a.template.js': '' }), []],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

test.each(['jsc://*.js', 'a.js'])('external.resources declares %s', async (glob) => {
  expect(await briefs(runningUrl('jsc://a.js'), { config: { external: { resources: [glob] } } })).toEqual([]);
});

const MAIN_JAR = { 'java/a.jar': jar('x/Main.class', 'x/Main$Inner.class') };

test.each([
  [
    'a jar in another version',
    withJars('x.Main', { 'java/a-1.0.jar': '' }, 'a-1.1.jar'),
    ['missing-resource: java://a-1.1.jar -> java://a-1.0.jar'],
  ],
  [
    'a jar that is built beside one with no version',
    { ...withJars('x.Main', MAIN_JAR, 'a-1.1.jar'), 'src/x/Main.java': '' },
    [],
  ],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

const withStep = (name, own = policy('AssignMessage', 'Own')) =>
  bundle({ policies: [own], proxy: proxy(preFlow(step('Own'), step(name))) });

test('an absent jar is built only where the source of its class is there', async () => {
  const files = withStep('Own', policy('JavaCallout', 'Own'));
  expect(await levels({ ...files, 'pom.xml': '<project/>' })).toEqual(['warning missing-resource']);
  expect(await levels({ ...files, 'callout/src/a/B.java': '' })).toEqual([]);
});
