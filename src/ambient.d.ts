/** Made from `schemas/` by scripts/build/vocabulary.mjs. */
declare module '#vocabulary' {
  export const vocabulary: {
    roots: Record<string, unknown>;
    /** Shapes and XSD definitions as JSON, one a line. */
    lines: Buffer;
    /** For each of those a line `<key>=<offset>`. */
    index: string;
    elementNames: string;
  };
}

/** Compiled from `schemas/` by ajv at build time. */
declare module '#validators' {
  interface Validator {
    (data: unknown): boolean;
    errors?: import('ajv').ErrorObject[] | null;
  }
  export const validateConfig: Validator;
  export const validateBaseline: Validator;
}

/** The addon of libxmljs2, without its slow wrappers. Declared here because the source must compile without the package. */
declare module 'libxmljs2/build/Release/xmljs.node' {
  interface Document {
    validate(schema: Document): boolean;
    validationErrors: { message: string; line: number | null }[];
  }
  const libxml: { fromXml(xml: string, options: { nonet: boolean }): Document };
  export default libxml;
}
