import { UsageError } from '../errors';

export interface EngineError {
  line: number;
  message: string;
}

/** Compiles an XSD into a function that validates a document against it. */
export type XsdEngine = (xsd: string) => (xml: string) => EngineError[];

let engine: Promise<XsdEngine> | undefined;

/** libxmljs2 where its native addon loads, else libxml2-wasm. POLICY_LINT_XSD_ENGINE insists on one. */
export function loadEngine(): Promise<XsdEngine> {
  engine ??= chooseEngine(process.env.POLICY_LINT_XSD_ENGINE);
  return engine;
}

async function chooseEngine(wanted: string | undefined): Promise<XsdEngine> {
  if (wanted && wanted !== 'native' && wanted !== 'wasm')
    throw new UsageError('POLICY_LINT_XSD_ENGINE must be "native" or "wasm"');
  if (wanted !== 'wasm') {
    try {
      return (await import('./native-engine')).nativeEngine;
    } catch {
      if (wanted === 'native')
        throw new UsageError('POLICY_LINT_XSD_ENGINE is "native", but libxmljs2 does not load here');
    }
  }
  return loadWasmEngine();
}

async function loadWasmEngine(): Promise<XsdEngine> {
  const { XmlDocument, XmlValidateError, XsdValidator } = await import('libxml2-wasm');
  return (xsd) => {
    const xsdDocument = XmlDocument.fromString(xsd);
    // The validator points into the XSD's document, so the two are kept together.
    const schema = { xsdDocument, validator: XsdValidator.fromDoc(xsdDocument) };
    return (xml) => {
      const document = XmlDocument.fromString(xml);
      try {
        schema.validator.validate(document);
        return [];
      } catch (error) {
        if (error instanceof XmlValidateError) return error.details;
        throw error;
      } finally {
        document.dispose();
      }
    };
  };
}
