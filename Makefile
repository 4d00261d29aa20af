# Each target first installs whatever it lacks. Python packages go into .venv.
#   make run [GRAPH=FILE]     open the window
#   make test [ARGS=...]      run the tests; ARGS go to pytest
#   make lint                 check style, import layers, and types on each system
#   make wheels               check that Windows and macOS can install every dependency
#   make bench [ARGS=NAME]    measure speed and memory
# PYTHON=... names the interpreter for a new .venv, and VENV=... another folder for it.

VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --disable-pip-version-check
SYSTEM := sh .ci/system-packages

.PHONY: run test lint wheels bench

# A failure to install Qt's libraries is not final: the desktop may not need those that are missing.
run: $(VENV)/.has-app
	@$(SYSTEM) qt || true
	$(BIN)/python -m domapp $(if $(GRAPH),"$$GRAPH")

test: $(VENV)/.has-dev
	@$(SYSTEM) qt display
	@$(BIN)/python -c "import sys; print('Testing on Python', sys.version)"
	$(BIN)/python -m pytest --numprocesses=2 --dist=loadfile $(ARGS)

lint: $(VENV)/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	for system in linux win32 darwin; do $(BIN)/mypy --platform $$system || exit; done
	$(BIN)/lint-imports

wheels: $(VENV)/.has-dev
	$(BIN)/python .ci/wheels.py

bench: $(VENV)/.has-bench
	@$(SYSTEM) qt display
	$(BIN)/python -m tests.benchmarks $(ARGS)

$(VENV)/.has-app: pyproject.toml | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

$(VENV)/.has-dev: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	@touch $@ $(VENV)/.has-app

$(VENV)/.has-bench: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev,bench]'
	@touch $@ $(VENV)/.has-app $(VENV)/.has-dev

# pip is the last thing that venv writes, so an interrupted attempt is made again.
$(BIN)/pip:
	@PYTHON="$(PYTHON)" sh .ci/create-venv "$(VENV)"
