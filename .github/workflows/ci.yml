name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run

  platforms:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, python: "3.14", octave: sudo apt-get update && sudo apt-get install -y octave }
          - { os: macos-latest, python: "3.13", octave: brew install octave }
          - { os: windows-latest, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: matrix.octave
        run: ${{ matrix.octave }}
      - name: The main job, from a wheel
        run: |
          python -m pip install "pip>=25.1"
          python -m pip install .
          python scripts/check_wheel.py
      - name: The tests
        run: |
          python -m pip install -e ".[octave,gui]" --group dev
          # Without an Octave, CI must be unset, so that the tests that need one are skipped.
          command -v octave-cli || unset CI
          python -m pytest -n auto --dist worksteal -m "not extended"

  # MathWorks licenses these jobs by itself only in a public repository. A private one needs a batch licensing token,
  # stored as the secret MLM_LICENSE_TOKEN.
  matlab:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-2022, release: R2021a } # It is the oldest release that the action installs.
          - { os: ubuntu-24.04, release: latest }
          - { os: ubuntu-24.04, release: latest, products: Optimization_Toolbox } # FMinGrad and FMinValue need it.
          - { os: macos-latest, release: latest }
          - { os: windows-2022, release: latest } # On windows-latest, mex of R2026a fails.
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      MLM_LICENSE_TOKEN: ${{ secrets.MLM_LICENSE_TOKEN }}
    steps:
      - uses: actions/checkout@v6
      - uses: matlab-actions/setup-matlab@v3
        with:
          release: ${{ matrix.release }}
          products: ${{ matrix.products }}
          cache: true
      - name: The plain code
        uses: matlab-actions/run-command@v3
        with:
          command: addpath('octave'); gkls_test
      - name: With the accelerator
        uses: matlab-actions/run-command@v3
        with:
          command: addpath('octave'); gkls_compile; assert(exist('gkls2matlab', 'file') == 3); gkls_test
