name: CI
on:
  # Another branch is checked through its pull request, or by hand.
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  # For a tag, the release workflow calls this one.
  workflow_call:
permissions: {}
concurrency:
  group: ci-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}
jobs:
  linux:
    name: ${{ matrix.part }}
    strategy:
      fail-fast: false
      matrix:
        # The scripts that .ci/run runs in turn.
        part: [check-scripts, check-licences, quick, ignored-tests, other-builds, vscode, arm64, packaged, web]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - uses: Swatinem/rust-cache@6323deb102c322ba6fcbdcafc7e3dddab59af2b6 # v2.9.2
        with:
          key: ${{ matrix.part }}
          workspaces: |
            .
            web
          # Pull requests read the caches of main, and so do not push those out with their own.
          save-if: ${{ github.ref == 'refs/heads/main' }}
      - name: Let users make PID namespaces, which Ubuntu forbids
        if: matrix.part == 'ignored-tests'
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: '".ci/$PART"'
        env:
          PART: ${{ matrix.part }}
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: Swatinem/rust-cache@6323deb102c322ba6fcbdcafc7e3dddab59af2b6 # v2.9.2
        with:
          key: ${{ matrix.os }}
          save-if: ${{ github.ref == 'refs/heads/main' }}
      - run: cargo test --locked --workspace
