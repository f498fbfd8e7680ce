# Makes a release from a tag such as v1.2.3. Started by hand, it builds and tries everything, and publishes nothing.
# docs/packages.md has the steps, and says how to switch the registries on.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions: {}
concurrency:
  group: release-${{ github.ref }}
defaults:
  run:
    shell: bash
jobs:
  version:
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - if: github.event_name == 'push'
        run: .ci/check-tag "$GITHUB_REF_NAME"

  tests:
    needs: version
    permissions:
      contents: read
    uses: $/.github/workflows/ci.yml

  packages:
    needs: version
    strategy:
      fail-fast: false
      matrix:
        # One for each platform in .ci/targets.sh, in the same order.
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.13"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: .ci/package target/packages
      - run: .ci/try-package target/packages
      - uses: actions/upload-artifact@cf430e030ddbb5b0abf93d22962f4752f3646cd9 # v7.0.2
        with:
          name: packages-${{ matrix.os }}
          path: target/packages
          if-no-files-found: error

  extension-and-playground:
    needs: version
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: npm --prefix editors/vscode ci && npm --prefix editors/vscode run package
      - run: npm --prefix web ci && npm --prefix web run build
      - name: Name the files after the version
        run: |
          source .ci/names.sh
          mkdir -p target/packages
          cp editors/vscode/esorun.vsix "target/packages/esorun-v$version.vsix"
          cp -R web/dist "target/esorun-playground-v$version"
          python3 -m zipfile --create "target/packages/esorun-playground-v$version.zip" "target/esorun-playground-v$version"
      - uses: actions/upload-artifact@cf430e030ddbb5b0abf93d22962f4752f3646cd9 # v7.0.2
        with:
          name: packages-extension-and-playground
          path: target/packages
          if-no-files-found: error

  release:
    if: github.event_name == 'push'
    needs: [tests, packages, extension-and-playground]
    runs-on: ubuntu-24.04
    permissions:
      contents: write # to make the release
    steps:
      - uses: actions/download-artifact@9000827ccba6bdab643e8b6fd33ac0654aef8333 # v8.0.2
        with:
          pattern: packages-*
          merge-multiple: true
      - run: sha256sum esorun-* >SHA256SUMS
      - name: Make the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          options=(--verify-tag --generate-notes)
          # A tag with a hyphen, such as v1.2.3-rc.1, is a pre-release.
          [[ $GITHUB_REF_NAME != *-* ]] || options+=(--prerelease)
          gh release create "$GITHUB_REF_NAME" "${options[@]}" esorun-* SHA256SUMS

  pypi:
    if: vars.PUBLISH_TO_PYPI == 'true'
    needs: release
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write # to get a short-lived token from PyPI
    steps:
      - uses: actions/download-artifact@9000827ccba6bdab643e8b6fd33ac0654aef8333 # v8.0.2
        with:
          pattern: packages-*
          merge-multiple: true
      - run: mkdir dist && mv esorun-*.whl dist
      - uses: pypa/gh-action-pypi-publish@dc37677b2e1c63e2034f94d8a5b11f265b73ba33 # v1.14.2

  crates-io:
    if: vars.PUBLISH_TO_CRATES_IO == 'true'
    needs: release
    runs-on: ubuntu-24.04
    environment: crates-io
    permissions:
      contents: read
      id-token: write # to get a short-lived token from crates.io
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      # The crates are built before there is a token, so that it cannot expire meanwhile.
      - run: cargo publish --locked --workspace --dry-run
      - id: login
        uses: rust-lang/crates-io-auth-action@bbd81622f20ce9e2dd9622e3218b975523e45bbe # v1.0.4
      - run: cargo publish --locked --workspace --no-verify
        env:
          CARGO_REGISTRY_TOKEN: ${{ steps.login.outputs.token }}
