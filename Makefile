# Every target sets up what it needs, in environments inside this folder.
PYTHON ?= python3
# The oldest Python that QGIS ships, from PATH or from pyenv.
PYTHON39 ?= $(shell for p in python3.9 $$HOME/.pyenv/versions/3.9*/bin/python; do $$p -c '' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin

.PHONY: demo test lint test-oldest test-qgis-3.40 test-qgis-3.44 plugin benchmarks translations reference

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-test: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	touch $@

.venv-oldest/installed: Makefile
	@test -n "$(PYTHON39)" || { echo "Python 3.9 is needed: set PYTHON39 to its path."; exit 1; }
	$(PYTHON39) -m venv .venv-oldest
	.venv-oldest/bin/python -m pip install --quiet "numpy==1.20.*" "scipy==1.5.*" "matplotlib==3.3.*" xlrd python-docx tomli pytest
	touch $@

demo: .venv/installed
	$(BIN)/smzgeo demo --overwrite

test: .venv/installed-test
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-oldest: .venv-oldest/installed
	.venv-oldest/bin/python -m pytest $$(grep -rl --include='test_*.py' 'pytest.mark.oldest' tests)

test-qgis-3.40: .venv/installed-test
	SMZGEO_QGIS_ROOT=$$(sh scripts/debian_chroot.sh trixie) && export SMZGEO_QGIS_ROOT && CI=1 $(BIN)/python -m pytest tests/test_qgis.py

test-qgis-3.44: .venv/installed-test
	SMZGEO_QGIS_ROOT=$$(sh scripts/debian_chroot.sh trixie-backports) && export SMZGEO_QGIS_ROOT && CI=1 $(BIN)/python -m pytest tests/test_qgis.py

plugin:
	$(PYTHON) scripts/build_plugin.py

benchmarks: .venv/installed-test
	$(BIN)/python -m pip install --quiet --editable ".[benchmarks]"
	$(BIN)/python benchmarks/run.py $(ONLY)

translations: .venv/installed-test
	$(BIN)/python scripts/translations.py

reference: .venv/installed
	$(BIN)/python scripts/write_api.py
	$(BIN)/python scripts/write_reference.py
