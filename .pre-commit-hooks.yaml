- id: policy-lint
  name: policy-lint
  description: Lint the Apigee bundles that the commit touches.
  entry: policy-lint --whole-bundle
  language: node
  files: (?i)\.xml$
  # One process sees every staged file, so a bundle is reported once.
  require_serial: true
