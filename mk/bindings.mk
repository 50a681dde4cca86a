# The Python package and the Fortran module. `make test-install` tests both as they are installed.

PYTHON ?= /usr/bin/python3
TYPED_PYTHON := bindings/python/ecflux $(wildcard examples/*/*.py)
ALL_PYTHON := $(TYPED_PYTHON) setup.py $(wildcard bindings/tests/*.py verify/unit/*.py)

## lint-python: run flake8 and mypy (part of lint)
.PHONY: lint-python
lint-python: | need-lint
	@$(PYTHON) -m flake8 --max-line-length 100 $(ALL_PYTHON)
	@$(PYTHON) -m mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy $(TYPED_PYTHON)

lint: $(if $(ONLY),,lint-python)

## test-pip: pip install from a git URL, the tarball, a source package and a wheel (part of test-install)
.PHONY: test-pip
test-pip: dist | need-build need-test-pip
	@PYTHON=$(PYTHON) sh bindings/tests/pip.sh $(BUILD)/ecflux-$(VERSION).tar.gz

test-install: test-pip
