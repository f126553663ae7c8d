name: Release

on:
  push:
    tags: ["v*"]
  # A trial: it builds everything, and publishes nothing.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-latest
    outputs:
      version: ${{ steps.source.outputs.version }}
      source-id: ${{ steps.source.outputs.id }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Check the tag against Cargo.toml
        id: source
        run: |
          version=$(action/steps.sh version)
          if [[ $GITHUB_EVENT_NAME == push && $GITHUB_REF_NAME != "v$version" ]]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but Cargo.toml has version $version"
            exit 1
          fi
          id=$(action/steps.sh source-id)
          printf 'version=%s\nid=%s\n' "$version" "$id" >>"$GITHUB_OUTPUT"

  build:
    needs: version
    strategy:
      fail-fast: false
      # Each on its own processor: aws-lc, Lua, zstd and mimalloc then need no cross compiler, and the result can be run.
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      # The program then starts without Visual C++'s runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: "1.100"
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out dist
      - name: Try the wheel's program, and pack it
        env:
          NAME: exprlint-${{ needs.version.outputs.version }}-${{ matrix.target }}
        run: |
          unzip -j dist/*.whl '*.data/scripts/exprlint*' -d "$NAME"
          chmod +x "$NAME"/*
          test "$("$NAME/exprlint" eval '6 * 7')" = 42
          "$NAME/exprlint" --fail-on never --format concise samples/wiki.xml samples/pages
          cp LICENSE README.md man/exprlint.1 "$NAME"
          tar -czf "dist/$NAME.tar.gz" "$NAME"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.event_name == 'push'
    needs: [version, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Publish with checksums
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          SOURCE_ID: ${{ needs.version.outputs.source-id }}
        run: |
          # The action takes a binary only if its own source has this id.
          echo "$SOURCE_ID" >SOURCE_ID
          sha256sum -- exprlint-* SOURCE_ID >SHA256SUMS
          flags=(--verify-tag --generate-notes)
          if [[ $GITHUB_REF_NAME == *-* ]]; then flags+=(--prerelease); fi
          gh release create "$GITHUB_REF_NAME" "${flags[@]}" ./*
