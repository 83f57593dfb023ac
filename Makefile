PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
READY := .venv/ready
# Its two processes each get one thread of BLAS, whose idle threads would spin.
# Bytecode is kept, or each command that a test starts would compile the package again.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses 2

.PHONY: book pdf lint quick test outputs rerun lab bench mutants atlas designs

book: $(READY)  ## run every notebook, and build _build/html
	rm -rf _build
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter-book build . --warningiserror --nitpick --keep-going

pdf: book  ## print the whole book to _build/html/book.pdf
	$(BIN)/python scripts/book/make_pdf.py

lint: $(READY)  ## ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

quick: lint  ## lint, types, and the tests that are not marked slow
	$(PYTEST) -m "not slow" dhtlib tests

test: $(READY)  ## lint, types, the book, all tests, and the notebooks' stored outputs
	DHTLIB_STORED_OUTPUTS=1 $(MAKE) --jobs 2 lint book
	$(PYTEST) --nbval --nbval-current-env dhtlib tests notebooks

outputs: $(READY)  ## refresh the stored outputs and the front page's figure
	$(BIN)/python scripts/book/refresh_outputs.py $(NOTEBOOKS)
	$(BIN)/python scripts/measurements/headline_figure.py

rerun: $(READY)  ## rerun CHAPTERS at other settings, as pages in _build/reruns
	$(BIN)/python scripts/book/rerun.py $(CHAPTERS)

lab: $(READY)  ## open the notebooks in JupyterLab
	$(INSTALL) --editable ".[notebook]"
	$(BIN)/jupyter lab notebooks

bench: $(READY)  ## time dhtlib beside komm, libosmocore and libfec
	$(INSTALL) --editable ".[bench]"
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/long_schemes.py

mutants: $(READY)  ## plant faults in the package, and list those that no test notices
	$(INSTALL) --editable ".[mutants]"
	$(BIN)/python scripts/mutants.py

atlas: $(READY)  ## improve dhtlib/advice/atlas.csv
	$(BIN)/python scripts/atlas/build_atlas.py

designs: $(READY)  ## recompute the designs that Chapters 12, 13, 16, 18 and 20 quote
	$(BIN)/python scripts/measurements/long_designs.py
	$(BIN)/python scripts/measurements/advice_map.py
	$(BIN)/python scripts/measurements/worth_map.py
	$(BIN)/python scripts/measurements/sensor_times.py
	$(BIN)/python scripts/measurements/folding_map.py
	$(BIN)/python scripts/measurements/scheme_map.py
	$(BIN)/python scripts/measurements/long_scheme_map.py

# A recent pip resolves faster, and compileall uses every core where pip uses one.
# A package may ship files that do not compile, which pip also ignores.
$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) "pip>=25"
	$(INSTALL) --no-compile --editable ".[test]"
	$(BIN)/python -m compileall -qq -j0 .venv/lib || true
	touch $@
