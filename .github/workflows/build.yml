name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # glibc is not bundled, so Linux is built on the oldest runner that GitHub supports.
        os: [windows-latest, macos-latest, ubuntu-24.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo python3 -B -c "import dev; dev.prepare_linux(building=True)"
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Test
        run: python dev.py test
      - name: Build, self-test and package
        run: python dev.py package
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: vendace-${{ runner.os }}
          path: |
            dist/vendace-*
            dist/selftest
