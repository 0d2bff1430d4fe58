# Each target sets up what it needs in .venv. `make run CORES=8 PYTHON=python3.13` overrides these.
PYTHON ?= python3
CORES ?= all

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
CORE := $(shell find src/core -name '*.[ch]pp')

.PHONY: run paper test test-system test-sanitized lint format benchmark trials clean

run: .venv/spantig.done
	@$(BIN)/python -m spantig run $(if $(filter-out all,$(CORES)),--threads $(CORES))

paper: .venv/spantig.done
	@$(BIN)/python -m spantig run $(if $(filter-out all,$(CORES)),--threads $(CORES)) -- paper --quiet host rules

test: .venv/test.done
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal --ignore tests/system

# A third worker, since the test of SLURM mostly waits.
test-system: .venv/test.done
	$(BIN)/python -m pytest --numprocesses 3 --dist worksteal tests/system

test-sanitized: .venv/test.done
	bash tests/sanitized.sh

lint: .venv/lint.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	@$(BIN)/clang-format --dry-run --Werror $(CORE)
	PATH="$$PWD/$(BIN):$$PATH" snakefmt --check Snakefile workflow

format: .venv/lint.done
	$(BIN)/ruff check --quiet --fix-only .
	$(BIN)/ruff format --quiet .
	@$(BIN)/clang-format -i $(CORE)
	PATH="$$PWD/$(BIN):$$PATH" snakefmt Snakefile workflow

benchmark: .venv/spantig.done
	$(BIN)/python benchmarks/peers.py

# A miss does not stop the checks after it. validation/README.md lists their targets.
TRIALS := exact_verdict noisy_verdict sample_verdict base_accuracy depth_scaling lam_tables cross_repair planted_faults ceiling real_plan more_reads
trials: .venv/test.done
	@missed=; for name in $(TRIALS); do \
		echo "validation/$$name.py"; $(BIN)/python validation/$$name.py || missed="$$missed $$name"; \
	done; [ -z "$$missed" ] || { echo "Failed:$$missed" >&2; exit 1; }

clean:
	rm -rf .venv .snakemake build

.venv/created.done:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "spantig needs Python 3.11 or later: try make PYTHON=python3.11")'
	@# Debian's Python lacks ensurepip unless python3-venv is installed; any pip can stand in.
	$(PYTHON) -m venv .venv || { $(PYTHON) -m venv --without-pip .venv && $(PYTHON) -m pip --python $(BIN)/python install pip; }
	@touch $@

.venv/spantig.done: .venv/created.done pyproject.toml constraints.txt CMakeLists.txt $(CORE)
	@echo "Installing the dependencies and compiling the core. This can take a few minutes."
	$(INSTALL) --editable .
	@touch $@

# A dependency group of pyproject.toml, installed without compiling the core again.
.venv/%.done: .venv/spantig.done
	$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["dependency-groups"]["$*"], sep="\n")' > .venv/$*.txt
	$(INSTALL) --requirement .venv/$*.txt
	@touch $@
