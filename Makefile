# `make help` lists the targets. Each job has its rules in mk/.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

BUILD ?= build

ifneq ($(filter deps,$(MAKECMDGOALS)),)

# The other goals run in a second make, which sees the packages that `deps` installed.
AFTER_DEPS := $(filter-out deps,$(MAKECMDGOALS))
.PHONY: deps after-deps $(AFTER_DEPS)
deps:
	@sh mk/packages.sh install build $(AFTER_DEPS) $(if $(AFTER_DEPS),,verify test) \
	    $(if $(filter 1,$(MPI)),mpi launcher)
ifneq ($(AFTER_DEPS),)
$(AFTER_DEPS): after-deps ; @:
after-deps: deps
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) $(AFTER_DEPS)
endif

else

include mk/build.mk
include $(filter-out mk/build.mk mk/libraries.mk,$(sort $(wildcard mk/*.mk)))

## deps: install the missing Debian packages, for the goals named with it
## help: list the targets
.PHONY: help
help:
	@sed -n 's/^## \([^:]*\): /\1\t/p' Makefile mk/*.mk | sort | \
	    awk -F '\t' '{ printf "  make %-24s %s\n", $$1, $$2 }'
	@echo 'Variables: CC, CFLAGS, CPPFLAGS, LDFLAGS, LDLIBS, BUILD (the build folder), MPI=1,'
	@echo '           SANITIZE=1, PORTABLE=1, V=1'

endif
