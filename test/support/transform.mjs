import { transformSync } from 'esbuild';

export default {
  process(source, sourcefile) {
    const loader = sourcefile.endsWith('.xsd') ? 'text' : 'ts';
    return { code: transformSync(source, { loader, sourcefile, format: 'esm', sourcemap: 'inline' }).code };
  },
};
