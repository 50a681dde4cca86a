# clang-format and clang-tidy on every C file, the tests too.

C_FILES := $(sort $(shell find $(wildcard src reference reports verify bench examples docs) \
                     -path reports/out -prune -o -name '*.[ch]' -print))
TIDY_FLAGS = -std=c11 -fopenmp $(DEFINES) $(CPPFLAGS) $(INCLUDES) $(CHECK_INCLUDES) \
             $(if $(filter %.simd.c,$<),-DECF_ISA=$(TIDY_ISA) $(ISA_FLAGS_$(TIDY_ISA)))
TIDY_ISA := $(or $(filter avx2,$(ISAS)),baseline)

## lint: check formatting and the direction of includes, and run clang-tidy (ONLY=FOLDER/ narrows it)
## format: apply clang-format
.PHONY: lint format
LINTED := $(filter $(or $(addsuffix %,$(ONLY)),%),$(C_FILES))
lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(LINTED))) | need-lint
	@sh mk/layers.sh $(LINTED)
	@clang-format --dry-run --Werror $(LINTED)
format: | need-format
	@clang-format -i $(LINTED)

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(BUILD)/flags | need-lint need-test
	@mkdir -p $(@D)
	$(call quiet,TIDY)clang-tidy --quiet $< -- $(TIDY_FLAGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@$(CC) $(TIDY_FLAGS) -MM -MP -MT $@ $< > $(@:.ok=.d) && touch $@

-include $(shell find $(BUILD)/tidy -name '*.d' 2>/dev/null)
