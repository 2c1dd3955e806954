PYTHON ?= python3
PORT ?= 8050
# One more than two cores, since a test often waits for a server, a browser or the disk.
TEST_WORKERS ?= 3
IN_PARALLEL := -n $(TEST_WORKERS) --dist loadgroup --no-loadscope-reorder
LOWEST_TESTS ?= $(IN_PARALLEL)
BIN := .venv/bin
# Compiled before the tests, whose hundreds of processes would each do it where bytecode is not cached.
SOURCE := footfall dashboard pages *.py

.PHONY: run quick test lint lowest

run: .venv/.installed
	$(BIN)/footfall serve --port $(PORT)

quick: .venv/.dev-installed
	$(BIN)/python -m compileall -q $(SOURCE)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist loadgroup -m "not slow"

test: .venv/.dev-installed
	@for name in chromium-headless-shell chromium chromium-browser google-chrome chrome; do command -v $$name && exit; done >/dev/null; test -e .venv/.browser-tried || \
		{ touch .venv/.browser-tried; $(BIN)/playwright install chromium || echo "No Chromium: the browser tests will skip."; }
	$(BIN)/python -m compileall -q $(SOURCE)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest $(IN_PARALLEL) -ra --durations=20

lint: .venv/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=. $(BIN)/lint-imports --no-cache
	$(BIN)/python .ci/private_names.py

lowest:
	PYTHON=$(PYTHON) bash .ci/try-lowest $(LOWEST_TESTS)

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Footfall needs Python 3.11 or later; set PYTHON to one.")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

.venv/.dev-installed: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e '.[dev]'
	touch $@
