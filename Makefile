PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint golden bench

demo: .venv/.demo
	$(BIN)/retroplot demo

test: .venv/.test
	$(BIN)/pytest -n auto

lint: .venv/.ci
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

golden: .venv/.test
	$(BIN)/pytest --refresh-golden

bench: .venv/.test
	$(BIN)/python -m tests.bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.demo: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.test .venv/.ci: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
