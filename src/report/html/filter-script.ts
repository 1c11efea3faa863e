/** Runs in the browser. Without it the page still shows every finding. */
export const FILTER_SCRIPT = `
const form = document.querySelector('form');
const findings = [...document.querySelectorAll('article')];
function filter() {
  const { severity, category, rule, bundle, words } = Object.fromEntries(new FormData(form));
  const wanted = Object.entries({ severity, category, rule, bundle }).filter(([, value]) => value);
  for (const finding of findings) {
    const text = [...finding.querySelectorAll(':scope > p, :scope > pre')].map((part) => part.textContent).join(' ');
    finding.hidden = wanted.some(([key, value]) => finding.dataset[key] !== value) || !text.toLowerCase().includes(words.toLowerCase());
  }
  for (const section of document.querySelectorAll('.bundle')) {
    const isSearching = Boolean(severity || category || rule || words);
    section.hidden = (Boolean(bundle) && section.dataset.bundle !== bundle) || (isSearching && !section.querySelector('article:not([hidden])'));
  }
  document.querySelector('output').value = findings.filter(({ hidden }) => !hidden).length + ' of ' + findings.length + ' shown';
}
form.hidden = false;
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('click', ({ target }) => {
  const link = target.closest('a');
  if (!link) return;
  const place = document.getElementById(link.hash.slice(1));
  if (link.dataset.filter || place?.closest('[hidden]')) form.reset();
  if (place?.matches('details')) place.open = true;
  if (link.dataset.filter) form.elements[link.dataset.filter].value = link.textContent;
  filter();
});
filter();
`;
