# The gates. The reference tables are compiled in, so the program runs in any folder.

REFERENCE_TABLES := $(sort $(wildcard reference/*.csv))
VERIFY_OUT ?= reports/out

$(BUILD)/gen/tables.c: mk/embed.awk $(REFERENCE_TABLES)
	@mkdir -p $(@D)
	$(call quiet,AWK)awk -f $^ > $@

$(BUILD)/gen/tables.o: reference/tables.h
$(BUILD)/harness.a: $(BUILD)/gen/tables.o

## verify: run every gate and write reports/out/ (ONLY=PATTERN narrows it)
.PHONY: verify
verify: $(PROGRAMS) | need-verify
	@$(BUILD)/ecflux-verify --out $(call shell_quote,$(VERIFY_OUT)) \
	    $(if $(strip $(ONLY)),--only "$$(echo $(call shell_quote,$(strip $(ONLY))) | tr ' ' ,)")
