name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # The release check builds the released commit from the history.
          fetch-depth: 0
          persist-credentials: false
      # .ci/run fetches the other versions of Node from npm.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The runner is not root, so .ci/run cannot install this itself.
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq redis-server
      # The tests of installs and changesets clone the checkout, and need it to be on `main`.
      - run: git checkout -B main
      - run: .ci/run
