# The report, and the digest by which it knows a stored run to be current.

REPORT_OUT ?= reports/out/report
README_FIGURES := convergence shear-layer-drift channel-entropy transition blast

# Not the commit: a change to a caption or to the docs must not cost the runs.
MEASURED_SOURCES := $(sort $(filter-out src/cli/%,$(wildcard src/*/*.[ch] src/*/*/*.[ch])) \
                           $(wildcard verify/studies/measure*))

$(BUILD)/gen/solver_digest.c: $(MEASURED_SOURCES) $(BUILD)/flags $(BUILD)/sources
	@mkdir -p $(@D)
	@digest=$$(cat $(MEASURED_SOURCES) $(BUILD)/flags | sha256sum) && printf '%s\n' \
	    '#include "verify/studies/measure.h"' \
	    "const char ecf_solver_digest[] = \"$${digest%% *}\";" > $@

$(BUILD)/harness.a: $(BUILD)/gen/solver_digest.o

CASE_FILES := $(sort $(wildcard cases/*.ini))

$(BUILD)/gen/case_files.c: mk/embed_cases.awk $(CASE_FILES) $(wildcard fluids/*.ini)
	@mkdir -p $(@D)
	$(call quiet,AWK)awk -f $< $(CASE_FILES) > $@

$(BUILD)/gen/case_files.o: verify/report/case_files.h
$(BUILD)/harness.a: $(BUILD)/gen/case_files.o

## report: reproduce the paper and rank the fluxes, in reports/out/report/ (ONLY=STUDY narrows it)
## readme-figures: refresh docs/figures/ from the report
.PHONY: report readme-figures
# Beside the gates or the tests its costs would be wrong, so under -j it waits for them.
report: $(PROGRAMS) | need-report $(filter verify test mutants lint,$(MAKECMDGOALS))
	@$(BUILD)/ecflux-verify report --out $(call shell_quote,$(REPORT_OUT)) \
	    $(if $(ONLY),--only "$$(echo $(call shell_quote,$(strip $(ONLY))) | tr ' ' ,)")

readme-figures: report
	mkdir -p docs/figures
	cp $(foreach name,$(README_FIGURES),$(call shell_quote,$(REPORT_OUT)/figures/$(name).svg)) \
	    docs/figures/
