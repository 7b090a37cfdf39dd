# `make demo` and `make test` set up all that they need: gfortran, an environment in .venv, and the package.
PYTHON ?= python3
VENV ?= .venv
DIST ?= dist
BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
# The Python sources are installed in place; these are compiled or copied.
BUILT := pyproject.toml CMakeLists.txt $(shell find cmake hydrodyn_ext openfast_models -type f)

# The tests start many processes, and each would compile its imports anew where Python is told not to cache them.
unexport PYTHONDONTWRITEBYTECODE
# The builds that pip and the tests start choose their own number of jobs.
unexport MAKEFLAGS

# $(call system_install,Debian packages,Fedora packages,Homebrew packages)
system_install = \
	if command -v apt-get >/dev/null; then $(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq $(1); \
	elif command -v dnf >/dev/null; then $(SUDO) dnf install -y $(2); \
	elif command -v brew >/dev/null; then brew install $(3); \
	else echo "Install $(1) with your package manager, then run make again." >&2; false; fi

.PHONY: demo test lint wheel install compiler browser clean

demo: $(VENV)/installed
	$(BIN)/hdx demo

test: $(VENV)/installed-dev browser
	$(BIN)/pytest -n auto $(TESTS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/fortitude check
	$(BIN)/mypy

# A wheel that needs no compiler and no Fortran runtime. It has the built-in engine, and nothing of OpenFAST.
wheel: $(VENV)/installed-dev
	raw=$$(mktemp -d) && trap 'rm -rf "$$raw"' EXIT && \
	$(BIN)/python -m build --no-isolation --outdir "$$raw" -Ccmake.define.HDX_WITH_OPENFAST=OFF && \
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir $(DIST) "$$raw"/*.whl

# Build again, as after installing OpenFAST.
install:
	rm -f $(VENV)/installed
	$(MAKE) $(VENV)/installed

compiler:
	@command -v $(or $(filter-out f77,$(FC)),gfortran) >/dev/null || { $(call system_install,gfortran,gcc-gfortran,gcc); }

# Without a browser, the test of the report skips. It waits for the compiler, as a package manager runs one at a time.
browser: compiler
	-@command -v chromedriver >/dev/null || { $(call system_install,chromium chromium-driver,chromium chromedriver,chromedriver); }

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(BUILT) | compiler $(BIN)/pip
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/installed-dev: $(BUILT) | compiler $(BIN)/pip
	$(BIN)/pip install -q --no-compile -e '.[bem,cluster,dev]'
	touch $@ $(VENV)/installed

clean:
	rm -rf $(VENV) build dist hdx-demo
