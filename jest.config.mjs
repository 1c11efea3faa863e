// Jest loads every module afresh for each test file, so the built library, which is one module, loads much sooner.
// TEST_SOURCE=1 loads the source instead, for readable stack traces and for coverage.
const builtLibrary = { '/src/index$': '<rootDir>/dist/index.js' };

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.mjs'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: process.env.TEST_SOURCE ? {} : builtLibrary,
  transform: { '\\.ts$': '<rootDir>/test/support/transform.mjs' },
  globalSetup: '<rootDir>/test/support/build.mjs',
  setupFiles: ['<rootDir>/test/support/environment.cjs'],
  setupFilesAfterEnv: ['<rootDir>/test/support/assertions.mjs'],
  testTimeout: 60_000,
};
