# Attaches the .deb and the one-file program to a release when it is published.
name: release
on:
  release:
    types: [published]
permissions:
  contents: write
jobs:
  attach:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      # Debian 12 is what the tests run on, and its C library is older than the runner's.
      - run: >
          docker run --rm --volume "$PWD:/source" --workdir /source debian:12 bash -ec
          'scripts/install-packages build release; scripts/build build all; scripts/release build dist'
      - run: dist/gramprobe-linux-x86_64 check corpus/json.g4
      - run: gh release upload "$TAG" dist/* --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
