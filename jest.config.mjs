export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.mjs'],
  extensionsToTreatAsEsm: ['.ts', '.xsd'],
  transform: { '\\.(ts|xsd)$': '<rootDir>/test/support/transform.mjs' },
  setupFiles: ['<rootDir>/test/support/environment.cjs'],
  testTimeout: 60_000,
};
