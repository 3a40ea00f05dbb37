# Every target sets up what it needs, in $(VENV) and build/.
#
#   make demo           shortcut a deep graph, publish it, and race the view against recursive SQL
#   make build          compile in place, and install the command as $(VENV)/bin/reach
#   make test           the tests that need no Java, server or browser; TESTS=... picks some
#   make test-spark     the Spark engine, on separate executor processes
#   make test-floors    the tests that lean on libraries, with the oldest releases that we allow
#   make test-database  publishing and reading on a scratch PostgreSQL server
#   make test-browser   the page of reach view in Chromium, which apt-get installs if need be
#   make lint, format   check the code, its imports and its stubs, or lay it out
#   make sanitize       TESTS under ASan and UBSan with bounds checks, in a build of their own
#   make fuzz           fuzz the parsers in that build for FUZZ_SECONDS
#   make bench          rewrite docs/measurements.md, which explains SIZE, TABLES, GRAPHS and OUT
#   make dist           the sdist and the wheel, in dist/
#   make check-install  install those into clean environments under each of PYTHONS, and run them

PYTHON ?= python3
PYTHONS ?= $(PYTHON)
VENV ?= .venv
TESTS ?=
FUZZ_SECONDS ?= 300

BIN := $(abspath $(VENV))/bin
PIP := -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest -q
LOCAL_TESTS := -m "not postgresql" --ignore=tests/spark/cluster --ignore=tests/view/browser \
	--numprocesses=auto --maxprocesses=4
PEERS := $(abspath $(VENV))/peers
GRAPH_TOOL := $(abspath $(VENV))/graph-tool
FLOORS := $(abspath $(VENV))/floors
JAVA := $(abspath $(VENV))/java
CYTHON_FILES = $(shell find reachcli tests -name '*.pyx' -o -name '*.pxd')
COMPILED = $(subst /,.,$(basename $(shell find reachcli -name '*.pyx')))
C_FILES = $(shell find csrc -name '*.[ch]')

.PHONY: demo build compile test test-floors test-database test-browser test-spark postgresql lint \
	format sanitized sanitize fuzz bench dist check-install clean
.DEFAULT_GOAL := build
# The targets share one environment, and the compiler uses all cores anyway.
.NOTPARALLEL:

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# has-EXTRA marks that the environment holds that extra of pyproject.toml.
$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python scripts/requirements.py $(filter-out basics,$*) > $@.txt
	$(BIN)/python $(PIP) --requirement $@.txt
	@mv $@.txt $@

compile: $(VENV)/has-basics
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q reachcli

$(BIN)/reach: pyproject.toml | compile
	$(BIN)/python $(PIP) --no-deps --no-build-isolation --editable .

build: compile $(BIN)/reach

demo: build
	@PATH="$(BIN):$$PATH" scripts/demo.sh build/demo

test: build $(VENV)/has-test
	$(PYTEST) $(LOCAL_TESTS) $(TESTS)

test-spark: build $(VENV)/has-test $(VENV)/has-connect
	@java -version 2>&1 | grep -Eq 'version "(1[7-9]|[2-9][0-9])' || test -d $(JAVA) \
		|| scripts/conda-forge.sh $(JAVA) openjdk=17 \
		|| { echo "Spark needs Java 17 or later; install it and try again" >&2; exit 1; }
	test ! -d $(JAVA) || export JAVA_HOME=$(JAVA)/lib/jvm; $(PYTEST) tests/spark/cluster

test-browser: build $(VENV)/has-test $(VENV)/has-browser
	scripts/chromium.sh
	$(PYTEST) tests/view/browser

test-floors: compile
	test -x $(FLOORS)/bin/python || $(PYTHON) -m venv $(FLOORS)
	$(BIN)/python scripts/requirements.py --floors test > $(FLOORS)/requirements.txt
	$(FLOORS)/bin/python $(PIP) --requirement $(FLOORS)/requirements.txt
	$(FLOORS)/bin/python -m pytest -q $(LOCAL_TESTS) tests/graph tests/io/arrow \
		tests/io/formats/test_parquet.py tests/io/formats/test_xlsx.py \
		tests/io/files/test_source.py tests/cli/test_help.py tests/database tests/view

# bench/postgres.py says where it looks for the server's programs.
postgresql: | $(BIN)/python
	@$(BIN)/python -m bench.postgres \
		|| { apt-get update -qq && apt-get install -qq --yes postgresql; } \
		|| { echo "install PostgreSQL, put its initdb on the PATH and try again" >&2; exit 1; }

test-database: build $(VENV)/has-test $(VENV)/has-database postgresql
	$(PYTEST) -m postgresql tests/database

lint: build $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@echo cython-lint; PATH="$(BIN):$$PATH" cython-lint $(CYTHON_FILES)
	@echo clang-format; $(BIN)/clang-format --dry-run --Werror $(C_FILES)
	$(BIN)/mypy
	$(BIN)/python scripts/check_imports.py
	@echo stubtest; $(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml --concise \
		--ignore-disjoint-bases --allowlist scripts/stubtest-allowlist.txt $(COMPILED)

format: $(VENV)/has-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(C_FILES)

sanitized: $(VENV)/has-test
	scripts/sanitized.sh build $(BIN)/python

# With pytest's usual capture, a sanitizer's report would die with the process.
sanitize: sanitized
	scripts/sanitized.sh run $(PYTEST) --capture=sys $(LOCAL_TESTS) $(TESTS)

fuzz: sanitized
	scripts/sanitized.sh run $(BIN)/python -m tests.fuzz --seconds $(FUZZ_SECONDS)

# Peers are installed one by one, and the tables do without any that fails.
$(VENV)/peers-tried: pyproject.toml | $(BIN)/python
	test -x $(PEERS)/bin/python || scripts/peer-python.sh $(PEERS) $(BIN)/python
	$(BIN)/python scripts/requirements.py peers | while read -r peer; do \
		$(PEERS)/bin/python $(PIP) --upgrade "$$peer" || echo "going on without $$peer"; done
	test -x $(GRAPH_TOOL)/bin/python \
		|| scripts/conda-forge.sh $(GRAPH_TOOL) graph-tool-base pyarrow-core scipy \
		|| echo "going on without graph-tool"
	@touch $@

bench: build postgresql $(VENV)/has-bench $(VENV)/peers-tried $(VENV)/has-spark
	PATH="$(BIN):$$PATH" $(BIN)/python -m bench $(TABLES) \
		--python $(PEERS)/bin/python --python $(GRAPH_TOOL)/bin/python \
		$(SIZE:%=--size %) $(REPEATS:%=--repeats %) $(GRAPHS:%=--graphs %) $(OUT:%=--out %)

dist: $(BIN)/python
	$(BIN)/python $(PIP) build
	rm -rf dist
	$(BIN)/python -m build

check-install: dist
	for python in $(PYTHONS); do scripts/check-install.sh dist $$python || exit; done

clean:
	rm -rf build dist *.egg-info
	find reachcli -name '*.so' -delete
