// The floor: find the XML files, read them and run them through saxes.
const fs = require('node:fs');
const { SaxesParser } = require('saxes');

function parseAll(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) parseAll(path);
    else if (entry.name.endsWith('.xml')) {
      const parser = new SaxesParser();
      for (const event of ['opentag', 'text', 'error']) parser.on(event, () => {});
      parser.write(fs.readFileSync(path, 'utf8')).close();
    }
  }
}

parseAll(process.argv[2]);
