name: Test and publish the book

on:
  push:
  pull_request:
  schedule:
    - cron: "17 5 * * 1" # each Monday

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest # it has Chrome
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends texlive-latex-base
      - run: make test
        env:
          DHTLIB_NO_SKIPS: "1"
      - run: .venv/bin/python scripts/book/make_pdf.py # from the book that make test built
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  plain-pip:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: pip install -c constraints.txt -e ".[test]"
      - run: jupyter-book build . -W -n
      - run: pytest --nbval --nbval-current-env --ignore tests/book dhtlib tests notebooks
      - run: pytest tests/book
        env:
          DHTLIB_NO_SKIPS: "1" # so that a browser that is not found fails the job

  # Readers get whatever pip finds today. The notebooks are run, and not compared.
  newest:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
          check-latest: true
      - run: pip install -e ".[test]"
      - run: jupyter-book build . -W -n
      - run: pytest -n 2 dhtlib tests

  publish:
    if: github.event_name == 'push' && github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
