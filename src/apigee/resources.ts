import type { Profile } from '../types';

export interface ResourceType {
  /** Only this platform has the type. */
  platform?: Profile;
  /** Files of the type are used without any policy naming them. */
  loadedUnnamed?: true;
  /** A build may make the file from sources outside the bundle. */
  built?: true;
  /** People keep such a file in the bundle to read it. */
  documents?: true;
  /** The language of its files, where resource-syntax checks them. */
  syntax?: 'xml' | 'stylesheet' | 'json-or-yaml' | 'properties';
  /** Files of the type may import each other. */
  imports?: true;
}

/** By the name of the folder in `resources/`, which is also the scheme of the URL. */
export const RESOURCE_TYPES: ReadonlyMap<string, ResourceType> = new Map<string, ResourceType>([
  ['jsc', {}],
  ['js', {}],
  ['java', { loadedUnnamed: true, built: true }],
  ['py', { imports: true }],
  ['xsl', { syntax: 'stylesheet', imports: true }],
  ['xsd', { syntax: 'xml', imports: true }],
  ['wsdl', { syntax: 'xml', imports: true }],
  ['oas', { syntax: 'json-or-yaml', imports: true, documents: true }],
  ['template', {}],
  ['graphql', { platform: 'x' }],
  ['properties', { syntax: 'properties', platform: 'x', loadedUnnamed: true }],
  ['securityPolicy', { platform: 'x', loadedUnnamed: true }],
  ['node', { platform: 'edge', loadedUnnamed: true, built: true }],
  ['hosted', { platform: 'edge', loadedUnnamed: true, built: true }],
  // Edge's editor keeps the API description that a proxy was made from here.
  ['openapi', { loadedUnnamed: true }],
]);
