# Builds and tests the sdist and every wheel. A pushed tag such as v1.2.3 also publishes them.
name: Release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # These take lp_solve and its licence from Debian's packages, which cibuildwheel's images lack.
  with-lp-solve:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-24.04, target: wheel }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, target: wheel }
          - { name: windows, runner: ubuntu-24.04, target: wheel-windows }
    runs-on: ${{ matrix.runner }}
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2
        if: matrix.name == 'windows'
        with:
          init-shell: none
      - run: make ${{ matrix.target }}
      - uses: actions/upload-artifact@v7
        with:
          name: part-${{ matrix.name }}
          path: dist/*.whl
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        if: matrix.name == 'linux-x86_64'
        with:
          name: part-sdist
          path: dist/*.tar.gz
          if-no-files-found: error

  # On runners that have no lp_solve of their own.
  test-with-lp-solve:
    needs: with-lp-solve
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-24.04, probe: --self-contained }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, probe: --self-contained }
          - { name: windows, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    steps:
      - name: Keep the line endings of the tests' files
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v8
        with:
          name: part-${{ matrix.name }}
          path: dist
      - name: Install the wheel in place of the source
        run: |
          rm -r nx_fvs _nx_fvs_info
          python -m pip install dist/*.whl pytest igraph matplotlib pandas
      - run: python -I tools/probe.py lp_solve ${{ matrix.probe }}
      - name: Run the tests that need neither the package's source nor a compiler
        run: >
          python -m pytest -q tests --ignore tests/test_layout.py --ignore tests/test_build.py
          --ignore tests/ilp/solvers/test_loading.py

  # pyproject.toml says which wheels these are, and how they are tested.
  without-lp-solve:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-latest]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: pypa/cibuildwheel@v4.4.0
      - uses: actions/upload-artifact@v7
        with:
          name: part-highs-${{ matrix.runner }}
          path: wheelhouse/*.whl
          if-no-files-found: error

  collect:
    needs: [test-with-lp-solve, without-lp-solve]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: part-*
          path: dist
          merge-multiple: true
      - name: The tag must name the package's version
        if: github.ref_type == 'tag'
        run: ls "dist/nx_fvs-${GITHUB_REF_NAME#v}.tar.gz"
      - uses: actions/upload-artifact@v7
        with:
          name: dist
          path: dist

  publish:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: collect
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: dist
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1
