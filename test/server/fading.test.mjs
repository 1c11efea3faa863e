import { FULL_CLIENT } from '../../scripts/lsp-client.mjs';
import { editorOn, policyFile, SHOP } from '../support/editor.mjs';
import { policy } from '../support/xml.mjs';

const UNNECESSARY = 1;

test.each([
  [{ tagSupport: { valueSet: [1, 2] } }, [UNNECESSARY]],
  [{}, undefined],
])(
  'a client with %j gets the tags %j on what is unused, and none on other tidy-ups',
  async (publishDiagnostics, tags) => {
    const [name, text] = [policyFile('Spare'), policy('AssignMessage', 'Spare')];
    const capabilities = { ...FULL_CLIENT, textDocument: { ...FULL_CLIENT.textDocument, publishDiagnostics } };
    const editor = await editorOn({ ...SHOP, [name]: text }, { capabilities });
    const tagsIn = async (file, content) => {
      await editor.check(file, content);
      return editor.findings(file).map((each) => [each.code, each.tags]);
    };
    expect(await tagsIn(name, text)).toEqual([['unused-policy', tags]]);
    const key = policyFile('Key');
    expect(await tagsIn(key, SHOP[key].replace('name="Key"', '$& async="true"'))).toEqual([
      ['deprecated-async', undefined],
    ]);
  },
);
