name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  SIGHTLINE_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}

jobs:
  tarball:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: test "v$(node -p 'require("./package.json").version')" = "$GITHUB_REF_NAME"
      - run: sudo apt-get update && sudo apt-get install -y xvfb x11-utils
      - run: xvfb-run --auto-servernum npm run check-install
      - run: mkdir dist && npm pack --pack-destination dist
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: dist/sightline-* }

  installer:
    strategy:
      matrix:
        include:
          - { target: linux-x64, runner: ubuntu-22.04 }
          - { target: linux-arm64, runner: ubuntu-22.04-arm }
          - { target: win32-x64, runner: windows-2025 }
          - { target: win32-arm64, runner: windows-11-arm }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24.23.0 }
      - run: node scripts/package.js ${{ matrix.target }}
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y xvfb x11-utils ./dist/*.deb
          xvfb-run --auto-servernum node scripts/check-install.js /opt/Sightline
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/sightline-*

  draft:
    needs: [tarball, installer]
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { merge-multiple: true }
      - run: sha256sum sightline-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes sightline-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
