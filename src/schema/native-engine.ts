import libxml from 'libxmljs2/build/Release/xmljs.node';
import type { XsdEngine } from './xsd-engine';

const OPTIONS = { nonet: true };

export const nativeEngine: XsdEngine = (xsd, xml) => {
  const document = libxml.fromXml(xml, OPTIONS);
  if (document.validate(libxml.fromXml(xsd, OPTIONS))) return [];
  return document.validationErrors.map(({ line, message }) => ({ line: line ?? 1, message }));
};
