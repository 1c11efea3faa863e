- id: policy-lint
  name: policy-lint
  description: Lint every Apigee bundle of the repository.
  entry: policy-lint --tracked
  language: node
  # Deleting a file can break a bundle, and pre-commit passes no deleted files.
  always_run: true
  pass_filenames: false
