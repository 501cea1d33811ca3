PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
REBUILT := .work/verify

.PHONY: figures test test-install verify report benchmark

figures: $(READY)
	$(BIN)/snakemake

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check workflow
	$(BIN)/snakemake --lint
	$(BIN)/mypy
	$(BIN)/pytest -n 2 --dist loadgroup

test-install: $(READY)
	$(BIN)/pytest -m install

verify: $(READY)
	rm -rf $(REBUILT)
	$(BIN)/snakemake --config output=$(REBUILT)
	$(BIN)/python scripts/compare_results.py results $(REBUILT)/results

report: $(READY)
	$(BIN)/snakemake review
	$(BIN)/snakemake review --report report.html

benchmark: $(READY)
	$(BIN)/python -m pip install --quiet -r benchmarks/requirements.lock -c requirements.lock
	$(BIN)/python -m benchmarks $(ARGS)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("ontime needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@
