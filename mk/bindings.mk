# The Python package and the Fortran module. `make test-install` tests both as they are installed.

PYTHON ?= /usr/bin/python3
TYPED_PYTHON := bindings/python/ecflux $(wildcard examples/*/*.py)
ALL_PYTHON := $(TYPED_PYTHON) $(wildcard bindings/tests/*.py verify/unit/*.py)

## lint-python: run flake8 and mypy (part of lint)
.PHONY: lint-python
lint-python: | need-lint
	@$(PYTHON) -m flake8 --max-line-length 100 $(ALL_PYTHON)
	@$(PYTHON) -m mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy $(TYPED_PYTHON)

lint: $(if $(ONLY),,lint-python)
