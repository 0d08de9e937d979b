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
  test-and-lint:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      # An init process reaps the orphans that the tests of `segsim exec` make.
      options: --init
    timeout-minutes: 60
    steps:
      # Without git, the checkout would be an archive. ./dev installs all the rest.
      - name: Install git
        run: apt-get -qq update && apt-get -qq install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run
