// A native addon cannot be loaded afresh for each test file. It is tested through the executable.
process.env.POLICY_LINT_XSD_ENGINE = 'wasm';
