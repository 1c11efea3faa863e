import fs from 'node:fs';

/** The licences of the packages that these files belong to, as one text. */
export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const files = fs.readdirSync(folder).filter((entry) => /^licen[cs]e/i.test(entry));
    const texts = files.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8'));
    const text = texts.join('\n') || `By ${author?.name ?? author}.\n`;
    return `${name} ${version} (${license})\n\n${text}`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}
