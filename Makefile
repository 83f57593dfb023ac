PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
# A target needs $(HAS)x for each extra x of pyproject.toml that it uses.
HAS := .venv/has-
# Its two processes each get one thread of BLAS, whose idle threads would spin.
# Bytecode is kept, or each command that a test starts would compile the package again.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses 2

.PHONY: book page check pdf lint quick test notebooks outputs rerun lab bench mutants atlas designs

book: $(HAS)book  ## run every notebook, and build _build/html
	rm -rf _build
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter-book build . --warningiserror --nitpick --keep-going

page: $(HAS)book  ## run one CHAPTER, refresh its outputs, and build its page
	$(BIN)/python scripts/book/one_chapter.py page $(CHAPTER)

check: $(HAS)test  ## lint, nbval and the tests of one CHAPTER
	$(BIN)/python scripts/book/one_chapter.py check $(CHAPTER)

pdf: $(HAS)pdf book  ## print the whole book to _build/html/book.pdf
	$(BIN)/python scripts/book/make_pdf.py

lint: $(HAS)lint  ## ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

quick: $(HAS)test lint  ## lint, types, and the tests that are not marked slow
	$(PYTEST) -m "not slow" dhtlib tests

test: $(HAS)test  ## lint, types, the book, all tests, and the notebooks' stored outputs
	DHTLIB_STORED_OUTPUTS=1 $(MAKE) --jobs 2 lint book
	$(PYTEST) --nbval --nbval-current-env dhtlib tests notebooks

notebooks: $(HAS)nbval  ## only compare the notebooks with their stored outputs
	$(PYTEST) --nbval --nbval-current-env $(or $(NOTEBOOKS),notebooks)

outputs: $(HAS)book  ## refresh the stored outputs and the front page's figure
	$(BIN)/python scripts/book/refresh_outputs.py $(NOTEBOOKS)
	$(BIN)/python scripts/measurements/headline_figure.py

rerun: $(HAS)book  ## rerun CHAPTERS at other settings, as pages in _build/reruns
	$(BIN)/python scripts/book/rerun.py $(CHAPTERS)

lab: $(HAS)notebook  ## open the notebooks in JupyterLab
	$(BIN)/jupyter lab

bench: $(HAS)bench  ## time dhtlib beside komm, libosmocore and libfec
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/long_schemes.py

mutants: $(HAS)test $(HAS)mutants  ## plant faults in the package, and list those that no test notices
	$(BIN)/python scripts/mutants.py

atlas: $(HAS)package  ## improve dhtlib/advice/atlas.csv
	$(BIN)/python scripts/atlas/build_atlas.py

designs: $(HAS)nbval  ## recompute the designs that Chapters 12, 13, 16, 18, 20 and 23 quote
	$(BIN)/python scripts/measurements/long_designs.py
	$(BIN)/python scripts/measurements/advice_map.py
	$(BIN)/python scripts/measurements/worth_map.py
	$(BIN)/python scripts/measurements/sensor_times.py
	$(BIN)/python scripts/measurements/folding_map.py
	$(BIN)/python scripts/measurements/scheme_map.py
	$(BIN)/python scripts/measurements/long_scheme_map.py
	$(BIN)/python scripts/measurements/quantize_then_bin_map.py
	$(BIN)/python scripts/measurements/recommended_map.py

# A recent pip resolves faster.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "The pins need Python 3.11 to 3.14: try make PYTHON=python3.11, or plain pip as in the README")'
	$(PYTHON) -m venv .venv
	$(INSTALL) "pip>=25"

# compileall uses every core where pip uses one. A package may ship files that do not compile,
# which pip also ignores. The extra test holds those of PARTS_OF_TEST, and package is no extra.
PARTS_OF_TEST := package book lint nbval notebook pdf
$(HAS)%: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --no-compile --editable "$(if $(filter package,$*),.,.[$*])"
	$(BIN)/python -m compileall -qq -j0 .venv/lib || true
	touch $@ $(if $(filter test,$*),$(addprefix $(HAS),$(PARTS_OF_TEST)))
