PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-lowest test-newest lint bench image-test lock messages

run: .venv/.run
	$(BIN)/lexgp serve

# The tests start some thirty Pythons, which should neither compile afresh nor spin idle threads.
test: .venv/.dev
	PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 \
		$(BIN)/pytest --disable-plugin-autoload -p xdist -p no:logging \
		-n auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder $(ONLY)

# Both need uv, and build an environment afresh. PYTHON is a version or an interpreter.
test-lowest: PYTHON = 3.11
test-lowest: RESOLUTION = lowest-direct
test-newest: PYTHON = 3.14
test-newest: RESOLUTION = highest
test-lowest test-newest:
	uv venv -q --clear --python $(PYTHON) .venv/$@
	uv pip install --python .venv/$@ --resolution $(RESOLUTION) -r pyproject.toml --extra dask
	uv pip install -q --python .venv/$@ -e . hypothesis odfpy openpyxl pypdf pytest xlwt
	.venv/$@/bin/python -m pytest --ignore tests/browser \
		-k 'not dask_cluster and not libraries_6842' $(ONLY)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

image-test: .venv/.dev
	PYTHON=$(BIN)/python bash tests/image.sh

# Both need uv. The second lock adds the tools, at the same versions of all else.
lock:
	uv pip compile -q --universal --python-version 3.11 --no-header pyproject.toml -o requirements.txt
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate pyproject.toml \
		--extra dev -c requirements.txt -o .ci/requirements.txt

messages: .venv/.run
	$(BIN)/pybabel -q extract --no-default-keywords -k _ -k N_ -k later -k plural:1,2 --no-location \
		--project LexGP -o .venv/messages.pot lexgp_core pages
	$(BIN)/pybabel -q update -i .venv/messages.pot -o lexgp_core/base/locale/es.po -l es -w 100 \
		--no-fuzzy-matching --ignore-obsolete --ignore-pot-creation-date

.venv/.run: requirements.txt pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "LexGP needs Python 3.11 or later. Name it: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.txt -e .
	touch $@

.venv/.dev: .venv/.run .ci/requirements.txt
	$(BIN)/pip install -q -r .ci/requirements.txt
	touch $@

# The baselines are for the benchmark alone. deapack is GPL, and dealib pins an old NumPy.
.venv/.bench: .venv/.dev
	$(BIN)/pip install -q -c requirements.txt deapack
	$(BIN)/pip install -q --no-deps dealib
	touch $@
