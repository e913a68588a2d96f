PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run test quick lint check-install check-versions check-windows benchmark mutants docs

run: .venv/.installed
	$(BIN)/fdrcore app

# The tests start many processes, and each would compile the code if Python may not save it.
test: .venv/.installed-dev
	$(BIN)/python -m compileall -q fdrcore pages
	$(PYTEST)

quick: .venv/.installed-dev
	$(PYTEST) $(addprefix tests/core/,stats study words tables notices) tests/whole

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-install: .venv/.installed-dev
	$(BIN)/pytest -m install tests/browser

check-windows: .venv/.installed-dev
	$(BIN)/python -m tests.windows $(PART)

check-versions: .venv/.installed-dev
	$(BIN)/python -m tests.versions

benchmark: .venv/.installed-dev
	$(BIN)/python -m benchmarks

mutants: .venv/.installed-dev
	$(BIN)/pip install --quiet --editable '.[mutants]'
	$(BIN)/python -m tests.mutants

docs: .venv/.installed
	$(BIN)/python -m fdrcore.manual docs

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip

.venv/.installed: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --editable .
	touch $@

.venv/.installed-dev: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
