# Each target first installs whatever it lacks. Python packages go into .venv.
#   make run [GRAPH=FILE]     open the window
#   make test [ARGS=...]      run the tests; ARGS go to pytest
#   make lint                 check style, types and import layers
#   make bench [ARGS=NAME]    measure speed and memory
# PYTHON=... names the interpreter for a new .venv.

BIN := .venv/bin
PIP := $(BIN)/python -m pip install --disable-pip-version-check
SYSTEM := sh .ci/system-packages

.PHONY: run test lint bench

# A failure to install Qt's libraries is not final: the desktop may not need those that are missing.
run: .venv/.has-app
	@$(SYSTEM) qt || true
	$(BIN)/python -m domapp $(if $(GRAPH),"$$GRAPH")

test: .venv/.has-dev
	@$(SYSTEM) qt display
	$(BIN)/python -m pytest --numprocesses=2 --dist=loadfile $(ARGS)

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.has-bench
	@$(SYSTEM) qt display
	$(BIN)/python -m tests.benchmarks $(ARGS)

.venv/.has-app: pyproject.toml | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

.venv/.has-dev: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	@touch $@ .venv/.has-app

.venv/.has-bench: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev,bench]'
	@touch $@ .venv/.has-app .venv/.has-dev

# pip is the last thing that venv writes, so an interrupted attempt is made again.
$(BIN)/pip:
	@PYTHON="$(PYTHON)" sh .ci/create-venv
