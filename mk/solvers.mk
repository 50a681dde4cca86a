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
	@OPENBLAS_NUM_THREADS=1 /usr/bin/python3 verify/unit/released_adapters.py $(BUILD)
	@$(TRY_SOLVERS) --quick

test: test-solvers

## check-su2: judge SU2, whose SU2_CFD must be in PATH (ONLY=STUDY narrows it; not part of CI)
.PHONY: check-su2
check-su2: $(PROGRAMS) | need-test
	@command -v SU2_CFD >/dev/null || { echo "SU2_CFD is not in PATH: see docs/su2.md" >&2; exit 2; }
	@PATH=$(call shell_quote,$(abspath $(BUILD))):"$$PATH" PYTHON=/usr/bin/python3 \
	    OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 examples/su2/check.sh $(BUILD)/su2 $(ONLY)
