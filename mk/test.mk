# The Check suites. Each verify/unit/test_NAME.c is one program; the other files there support them.

TEST_NAMES := $(patsubst verify/unit/test_%.c,%,$(wildcard verify/unit/test_*.c))
TEST_SUPPORT := $(call objects_of,$(filter-out verify/unit/test_%,$(wildcard verify/unit/*.c)))
CHECK_INCLUDES = $(call package_includes,check)
CHECK_LIBS = $(call package_libs,check)

$(BUILD)/obj/verify/unit/%.o: OBJECT_FLAGS = $(CHECK_INCLUDES)
$(TEST_SUPPORT) $(TEST_NAMES:%=$(BUILD)/obj/verify/unit/test_%.o): | need-test

$(TEST_NAMES:%=$(BUILD)/test/%): $(BUILD)/test/%: $(BUILD)/obj/verify/unit/test_%.o $(TEST_SUPPORT) \
                                                 $(ARCHIVES)
	@mkdir -p $(@D)
	$(call quiet,LINK)$(LINK) $^ $(LIBS) $(CHECK_LIBS) -o $@

## test: run the Check suites (test-NAME runs one)
.PHONY: test $(TEST_NAMES:%=test-%)
test: $(TEST_NAMES:%=test-%)

# Suites run side by side under -j, so their idle threads must sleep.
$(TEST_NAMES:%=test-%): test-%: $(BUILD)/test/% $(PROGRAMS)
	@ECFLUX_TEST_BUILD=$(BUILD) OMP_WAIT_POLICY=passive $<
