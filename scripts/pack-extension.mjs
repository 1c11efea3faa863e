// Usage: npm run vscode:pack [-- <file>]
// Packs the VS Code extension with the built server inside. A .vsix is a zip with two manifests.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import esbuild from 'esbuild';
import { zipSync } from 'fflate';
import { licencesOf } from './build/licences.mjs';

const asked = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const manifest = { ...readJson('editors/vscode/package.json'), version: readJson('package.json').version };

const { outputFiles, metafile } = await esbuild.build({
  entryPoints: ['editors/vscode/src/extension.ts'],
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  write: false,
  metafile: true,
});

// The compiled forms fit only the Node that built them, and nothing here uses the library.
const server = fs
  .readdirSync('dist', { recursive: true })
  .map((name) => `dist/${name.replaceAll(path.sep, '/')}`)
  .filter((file) => fs.statSync(file).isFile() && !/\.cache$|^dist\/(?:types\/|index\.js)/.test(file));

const files = {
  'extension/package.json': JSON.stringify(manifest, null, 2),
  'extension/extension.js': outputFiles[0].contents,
  'extension/README.md': fs.readFileSync('editors/vscode/README.md'),
  'extension/LICENSE.txt': fs.readFileSync('LICENSE'),
  'extension/THIRD-PARTY-LICENSES.txt': licencesOf(Object.keys(metafile.inputs)),
  ...Object.fromEntries(
    ['bin/policy-lint.js', ...server].map((file) => [`extension/server/${file}`, fs.readFileSync(file)]),
  ),
};

const asset = (type, file) => `<Asset Type="${type}" Path="extension/${file}" Addressable="true"/>`;
files['extension.vsixmanifest'] = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset('Microsoft.VisualStudio.Code.Manifest', 'package.json')}
    ${asset('Microsoft.VisualStudio.Services.Content.Details', 'README.md')}
  </Assets>
</PackageManifest>`;

const contentTypes = [...new Set(Object.keys(files).map((name) => path.extname(name)))].map(
  (extension) => `<Default Extension="${extension}" ContentType="application/octet-stream"/>`,
);
files['[Content_Types].xml'] = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${contentTypes.join('')}</Types>`;

const output = asked ?? `${manifest.name}-${manifest.version}.vsix`;
fs.writeFileSync(
  output,
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]))),
);
console.log(output);
