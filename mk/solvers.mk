# ecflux-verify solver and fields, tried on the example solvers and on copies with seeded faults.

# Python cannot load a library that was built with the sanitizers.
SOLVER_LIBRARY = $(if $(SANITIZE),,$(BUILD)/libecflux.so.$(VERSION))
TRY_SOLVERS = $(if $(SOLVER_LIBRARY),ECFLUX_LIBRARY=$(call shell_quote,$(abspath $(SOLVER_LIBRARY)))) \
              PYTHONPATH=$(call shell_quote,$(abspath bindings/python):$(abspath examples/solvers)) \
              PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1 \
              CC=$(call shell_quote,$(CC)) FC=$(call shell_quote,$(FC)) /usr/bin/python3 verify/unit/solvers.py $(BUILD)

## check-solvers: run every right and faulty copy of the example solvers (ONLY=NAME narrows it)
## test-solvers: the quick part of that, and the files that `fields` reads (part of test)
.PHONY: check-solvers test-solvers
check-solvers: $(BUILD)/ecflux-verify $(SOLVER_LIBRARY) | need-test
	@$(TRY_SOLVERS) $(ONLY)

test-solvers: $(PROGRAMS) $(SOLVER_LIBRARY) | need-test
	@$(FC) -std=f2008 -Wall -Wextra $(if $(WERROR),-Werror) -fsyntax-only examples/solvers/upwind.f90
	@$(CC) -std=c11 -Wall -Wextra $(if $(WERROR),-Werror) -fsyntax-only examples/solvers/*.c
	@/usr/bin/python3 verify/unit/field_files.py $(BUILD)
	@$(TRY_SOLVERS) --quick

test: test-solvers
