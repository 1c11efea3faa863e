// Pairs the root elements of a bundle's files with their declarations in the XSDs.
import { CONTROL_ELEMENTS } from '../apigee/flows';
import { findBelow, rootDeclarations, shapeOf, type Declaration, type Shape } from '../apigee/vocabulary';
import { memoizeByObject } from '../collections';
import type { SchemaDocument } from '../schema/document';
import { plainTextOf } from '../xml/text';
import type { XmlAttribute, XmlElement } from '../xml/tree';
import type { Bundle, SourceFile } from './model';

export interface DeclaredDocument extends SchemaDocument {
  file: SourceFile;
}

export const documentsOf = memoizeByObject((bundle: Bundle): DeclaredDocument[] => {
  const fragments = new Set(bundle.flowFiles.filter(({ kind }) => kind === 'fragment').map(({ file }) => file));
  return bundle.files.flatMap((file) =>
    fragments.has(file) ? documentsIn(file, fragmentDeclaration) : wholeDocumentsIn(file),
  );
});

const wholeDocumentsIn = memoizeByObject((file: SourceFile) => documentsIn(file, (name) => rootDeclarations.get(name)));

function documentsIn(file: SourceFile, declare: (name: string) => Declaration | undefined): DeclaredDocument[] {
  return file.roots.flatMap((root) => {
    const declaration = declare(root.name);
    return declaration ? { file, source: file.text, root, declaration } : [];
  });
}

/** A fragment is judged as the part of a ProxyEndpoint that it would be. */
function fragmentDeclaration(name: string): Declaration | undefined {
  const endpoint = rootDeclarations.get('ProxyEndpoint');
  return endpoint && CONTROL_ELEMENTS.has(name) ? findBelow(endpoint, name)[0]?.declaration : undefined;
}

export interface DeclaredElement {
  element: XmlElement;
  declaration: Declaration;
  shape: Shape;
}

/** The elements that stand where their XSD declares them, parents first. */
export const declaredElementsOf = memoizeByObject(({ root, declaration }: DeclaredDocument): DeclaredElement[] => {
  const found: DeclaredElement[] = [];
  const visit = (element: XmlElement, own: Declaration): void => {
    const shape = shapeOf(own);
    found.push({ element, declaration: own, shape });
    for (const child of element.children) {
      const declared = shape.children.get(child.name);
      if (declared) visit(child, declared);
    }
  };
  visit(root, declaration);
  return found;
});

/** An element as editors leave it: no text and no setting, in it or below it. A name only labels a part of a flow. */
export function isStub(source: string, element: XmlElement): boolean {
  const isLabel = ({ name }: XmlAttribute): boolean => name === 'name' && CONTROL_ELEMENTS.has(element.name);
  return (
    element.attributes.every((attribute) => attribute.value.trim() === '' || isLabel(attribute)) &&
    plainTextOf(source, element) === '' &&
    element.children.every((child) => isStub(source, child))
  );
}
