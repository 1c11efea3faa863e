// Usage: npm run vscode:pack [-- <file>]
// Packs the VS Code extension with the built server inside. A .vsix is a zip with two manifests.
// With --stage, it puts the same files into editors/vscode/ for vsce to pack.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import esbuild from 'esbuild';
import { zipSync } from 'fflate';
import { licencesOf } from './build/licences.mjs';

const isStaging = process.argv[2] === '--stage';
const asked = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const manifest = readJson('editors/vscode/package.json');
const { version } = readJson('package.json');
if (isStaging && manifest.version !== version) {
  console.error(`Set the version in editors/vscode/package.json to ${version}, as in package.json.`);
  process.exit(1);
}
manifest.version = version;

const { outputFiles, metafile } = await esbuild.build({
  absWorkingDir: process.cwd(),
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

const shipped = [
  'bin/policy-lint.js',
  'schemas/config.schema.json',
  ...fs.readdirSync('docs/rules').map((name) => `docs/rules/${name}`),
  ...server,
];
const readme = fs.readFileSync('editors/vscode/README.md', 'utf8');
const PICTURE = /(!\[.*\])\(\.\.\/\.\.\/(.+)\)\n/g;
const built = {
  'extension.js': outputFiles[0].contents,
  'LICENSE.txt': fs.readFileSync('LICENSE'),
  'THIRD-PARTY-LICENSES.txt': licencesOf(Object.keys(metafile.inputs)),
  ...Object.fromEntries(shipped.map((file) => [`server/${file}`, fs.readFileSync(file)])),
};

if (isStaging) {
  fs.rmSync('editors/vscode/server', { recursive: true, force: true });
  // vsce takes only pictures from the web.
  for (const [name, content] of Object.entries({ ...built, 'PAGE.md': readme.replace(PICTURE, '') })) {
    fs.mkdirSync(path.dirname(`editors/vscode/${name}`), { recursive: true });
    fs.writeFileSync(`editors/vscode/${name}`, content);
  }
  process.exit();
}

const files = {
  'extension/package.json': JSON.stringify(manifest, null, 2),
  // VS Code shows a picture only from the web or from a data URL.
  'extension/README.md': readme.replace(
    PICTURE,
    (_, label, file) => `${label}(data:image/png;base64,${fs.readFileSync(file, 'base64')})\n`,
  ),
  'extension/icon.png': fs.readFileSync('editors/vscode/icon.png'),
  ...Object.fromEntries(Object.entries(built).map(([name, content]) => [`extension/${name}`, content])),
};

const asset = (type, file) => `<Asset Type="${type}" Path="extension/${file}" Addressable="true"/>`;
files['extension.vsixmanifest'] = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Icon>extension/icon.png</Icon>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset('Microsoft.VisualStudio.Code.Manifest', 'package.json')}
    ${asset('Microsoft.VisualStudio.Services.Content.Details', 'README.md')}
    ${asset('Microsoft.VisualStudio.Services.Icons.Default', 'icon.png')}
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
