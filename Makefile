PYTHON ?= python3
BIN := .venv/bin
PARALLEL := -n auto --maxprocesses 4 --dist worksteal
ALL_TOOLS := octave mex display latex chromium

.PHONY: demo test test-extended test-all test-windows test-newest test-floors lint docs bench

demo: .venv/.base
	$(BIN)/gkls2py validate

test: .venv/.dev
	sh scripts/system-packages.sh octave
	$(BIN)/pytest $(PARALLEL) -m "not extended" $(ONLY)

# The tests that need a browser, LaTeX, a screen, a C compiler or Dask, and the long runs.
test-extended: .venv/.dev
	sh scripts/system-packages.sh $(ALL_TOOLS)
	$(BIN)/pytest $(PARALLEL) -m extended $(ONLY)

test-all: test
	$(MAKE) test-extended

test-windows: .venv/.dev
	sh scripts/test-windows.sh $(ONLY)

test-newest: .venv/.dev
	sh scripts/test-newest.sh $(ONLY)

# The tests on the oldest libraries that pyproject.toml allows, in an environment of their own.
test-floors:
	sh scripts/system-packages.sh octave
	$(PYTHON) -m venv build/floors
	build/floors/bin/python -m pip install --quiet "pip>=25.1"
	$(PYTHON) scripts/floors.py > build/floors.txt
	build/floors/bin/python -m pip install --quiet -e ".[octave,gui,cluster]" --group dev -c build/floors.txt
	build/floors/bin/pytest $(PARALLEL) -m "not extended" $(ONLY)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.dev
	$(BIN)/python scripts/reference.py
	$(BIN)/python scripts/build_site.py site

# make bench ONLY="engine octave" runs a part.
bench: .venv/.bench
	sh scripts/system-packages.sh octave mex chromium
	$(BIN)/python -m benchmarks $(ONLY)

.venv/.base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.dev: .venv/.base
	$(BIN)/python -m pip install --quiet -e ".[octave,gui,cluster]" --group dev
	touch $@

.venv/.bench: .venv/.dev
	$(BIN)/python -m pip install --quiet --group bench
	touch $@
