import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { project, run, write } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, RESERVED, step } from '../support/xml.mjs';

const HOSTILE = '&lt;img src=x onerror=alert(1)&gt;';
const FILES = {
  ...bundle({
    policies: [RESERVED, policy('AssignMessage', 'Spare')],
    proxy: proxy(preFlow(step('Tag', `a = "${HOSTILE}"`), step(HOSTILE))),
  }),
  'loose"><b>.xml': RESERVED,
};
const report = () => run(project(FILES), ['-f', 'html']).stdout;

test("users' text stays text, and the page loads nothing", () => {
  const page = report();
  expect(page).toContain('&#60;img src=x');
  expect(page).not.toMatch(/<img|"><b>\.xml|<link|(?:href|src)="[^#]/);
  const script = /<script>([^]*)<\/script>/.exec(page)[1];
  expect(page).toContain(`script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`);
});

test("a Step is marked with its policy's findings, beside the fault table", () => {
  expect(report()).toMatch(
    /<li>Tag<small>SetOAuthV2Info.*?href="#finding-\d+">error: reserved-attribute[^]*Handled by/,
  );
});

const withChromium = spawnSync('chromium', ['--version']).status === 0 ? test : test.skip;

/** The title that the probe gives the page. */
function inChromium(page, probe) {
  // The page's policy would block the probe.
  const folder = write(project(), {
    'report.html': `${page.replace(/<meta http-equiv[^>]*>/, '')}<script>${probe}</script>`,
  });
  const flags = [
    '--headless',
    '--no-sandbox',
    '--disable-gpu',
    '--disable-background-networking',
    `--user-data-dir=${folder}/profile`,
    '--window-size=1300,900',
    '--dump-dom',
  ];
  const { stdout } = spawnSync('chromium', [...flags, `file://${folder}/report.html`], {
    encoding: 'utf8',
    timeout: 50_000,
  });
  return /<title>(.*?)</.exec(stdout)[1];
}

withChromium('the filters work in Chromium', () => {
  const probe = `
    const shown = (change) => { form.reset(); change(); return document.querySelectorAll('article:not([hidden])').length; };
    const pick = (name, value) => () => { form.elements[name].value = value; form.dispatchEvent(new Event('input')); };
    document.title = [pick('words', ''), pick('severity', 'warning'), pick('category', 'tidy-up'), pick('rule', 'reserved-attribute'), pick('bundle', 'apiproxy'), pick('words', 'SPARE'),
      () => [...document.querySelectorAll('[data-filter]')].find((link) => link.textContent === 'missing-policy').click()].map(shown).join();
  `;
  expect(inChromium(report(), probe)).toBe('4,1,1,2,3,1,1');
});

withChromium('a long Step name or variable stays on one line, and inside the page', () => {
  const name = 'AssignMessage-SetTheBackendAuthorizationHeader-ForPartners';
  const steps = step(name, 'request.header.x-partner-correlation-identifier-of-the-caller != null');
  const files = bundle({
    policies: [policy('AssignMessage', name)],
    proxy: proxy(`<PreFlow><Request>${steps}</Request><Response>${steps}</Response></PreFlow>`),
  });
  const probe = `
    const texts = document.createTreeWalker(document.querySelector('.part li'), NodeFilter.SHOW_TEXT);
    const lines = [];
    while (texts.nextNode())
      for (const { 0: word, index } of texts.currentNode.data.matchAll(/\\S{40,}/g)) {
        const range = new Range();
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + word.length);
        lines.push(range.getClientRects().length);
      }
    const lanes = document.querySelector('.lanes');
    document.title = [...lines, lanes.scrollWidth - lanes.clientWidth].join();`;
  expect(inChromium(run(project(files), ['-f', 'html']).stdout, probe)).toBe('1,1,0');
});
