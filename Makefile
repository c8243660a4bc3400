PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
TOOLS := octave mex display latex chromium

.PHONY: demo test test-compiled test-floors lint docs bench

demo: .venv/.base
	$(BIN)/gkls2py validate

test: .venv/.dev
	sh scripts/system-packages.sh $(TOOLS)
	$(PYTEST)

# The Octave tests with the accelerator, which stays built. `gkls2py octave compile --remove` removes it.
test-compiled: .venv/.dev
	sh scripts/system-packages.sh $(TOOLS)
	$(BIN)/gkls2py octave compile
	$(PYTEST) tests/octave --ignore tests/octave/test_accelerator.py

# The tests on the oldest libraries that pyproject.toml allows, in an environment of their own.
test-floors:
	sh scripts/system-packages.sh $(TOOLS)
	$(PYTHON) -m venv build/floors
	build/floors/bin/python -m pip install --quiet "pip>=25.1"
	$(PYTHON) scripts/floors.py > build/floors.txt
	build/floors/bin/python -m pip install --quiet -e ".[octave,gui,cluster]" --group dev -c build/floors.txt
	build/floors/bin/pytest -n auto --maxprocesses 4 --dist worksteal $(ONLY)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.dev
	$(BIN)/python scripts/reference.py
	$(BIN)/python scripts/build_site.py site

# make bench ONLY="engine octave" runs a part.
bench: .venv/.bench
	sh scripts/system-packages.sh $(TOOLS)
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
