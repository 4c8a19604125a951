PYTHON ?= python3
BIN := .venv/bin

.PHONY: run open test lint benchmarks

run: .venv/installed
	$(BIN)/python -m snakemake

open: .venv/installed
	$(BIN)/python -m awarenet open .

test: .venv/tools
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup

# radon's rank D is a cyclomatic complexity above 20.
lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache
	too_complex=$$($(BIN)/radon cc --min D -s workflow benchmarks) && echo "$$too_complex" && test -z "$$too_complex"
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/python -m snakemake --lint

benchmarks: .venv/tools
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[peers]"
	$(BIN)/python benchmarks/run.py $(ONLY)

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -c "import sys; sys.exit('awarenet needs Python 3.11 or newer.' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/tools: .venv/installed
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
