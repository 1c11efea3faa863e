#!/usr/bin/env node
'use strict';

let launch;
try {
  ({ launch } = require('../dist/launch.js'));
} catch {
  console.error('policy-lint: this copy is not built. Run "npm ci" in its folder, or install it with scripts allowed.');
  process.exit(2);
}
launch(process.argv);
