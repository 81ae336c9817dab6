# Each target makes .venv and installs what it needs. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint check-wheel check-git browser compiled

run: .venv/installed
	$(BIN)/svrp $(ARGS)

test: browser compiled
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

# Install a wheel built here, or the last commit, in a new environment of PYTHON, and use it.
check-wheel check-git: check-%: browser
	INSTALL_FROM=$* INSTALL_PYTHON=$(PYTHON) $(BIN)/python -m pytest -m install tests/install $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

browser: .venv/installed-dev
	sh tests/browser/install.sh $(BIN)/python

# Or each process of the tests would compile the same code.
compiled: .venv/installed-dev
	$(BIN)/python -m tests.compiling

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Leeway needs Python 3.11 or newer. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -e '.[dev]'
	touch .venv/installed $@
