import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { limits, mebibytes } from '../limits';
import { count } from '../text/words';
import { isLintableName, isToolFolder } from './layout';
import { nameOf } from './paths';

export type ZipContents = { files: Map<string, Buffer | undefined> } | { exceeded: string };

/** Other resources are known by name only. */
const READ_RESOURCE = /\/resources\/(?:java|jsc|js|py|properties|xsl|xsd|wsdl|oas)\/.*[^/]$/i;

/** Reads a zip's XML, scripts and jars into memory, under paths below the zip's own. Throws when the zip is damaged. */
export async function readZip(zipPath: string): Promise<ZipContents> {
  // yauzl refuses names that climb out of the zip, and entries that outgrow their stated size.
  const zip = await yauzl.openPromise(zipPath, { autoClose: false });
  try {
    if (zip.entryCount > limits.zipEntries)
      return { exceeded: `The zip lists more than ${count(limits.zipEntries, 'file')}` };
    const entries: yauzl.Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    if (entries.reduce((total, entry) => total + entry.uncompressedSize, 0) > limits.zipBytes) {
      return { exceeded: `The zip unpacks to more than ${mebibytes(limits.zipBytes)}` };
    }
    const files = new Map<string, Buffer | undefined>();
    for (const entry of entries) {
      const inner = `/${entry.fileName}`.replace(/\/(?:\.?\/)+/g, '/');
      if (inner === '/' || inner.split('/').some(isToolFolder)) continue;
      const wanted =
        (isLintableName(nameOf(inner)) || READ_RESOURCE.test(inner)) &&
        entry.uncompressedSize <= (inner.endsWith('.jar') ? limits.jarBytes : limits.fileBytes);
      files.set(zipPath + inner, wanted ? await readEntry(zip, entry) : undefined);
    }
    return { files };
  } finally {
    zip.close();
  }
}

async function readEntry(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Buffer> {
  if (entry.isEncrypted()) throw new Error(`${entry.fileName} is encrypted`);
  const bytes = await buffer(await zip.openReadStreamPromise(entry));
  // yauzl leaves checksums to its caller; zlib has had them since Node 20.15.
  if ('crc32' in zlib && zlib.crc32(bytes) !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
  return bytes;
}
