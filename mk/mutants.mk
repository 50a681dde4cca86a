# Seeded faults: proof that the gates can fail.

$(BUILD)/mutants: $(call objects_of,$(wildcard verify/mutants/*.c)) $(ARCHIVES)
	$(call quiet,LINK)$(LINK) $^ $(LIBS) -o $@

## mutants: seed each fault and show which gates catch it (FAULTS='NAME...', ALL_GATES=1)
## mutants-list: list the faults, and check that each still applies
.PHONY: mutants mutants-list
mutants: $(BUILD)/mutants
	@$< --scratch $(BUILD) --out $(call shell_quote,$(VERIFY_OUT)) $(if $(ALL_GATES),--all-gates) \
	    $(FAULTS)
mutants-list: $(BUILD)/mutants
	@$< --list
