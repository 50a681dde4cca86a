# The example plug-ins, and those that the tests load. They are built as a user would build them:
# against the public header alone.

ifeq ($(origin FC),default)
FC := gfortran
endif
FFLAGS ?= -O2 -g

PLUGIN_HEADER := src/include/ecflux_plugin.h
BUILD_PLUGIN = mkdir -p $(@D) && $(CC) -std=c11 $(CFLAGS) $(WARNINGS) -fvisibility=hidden -shared \
               -fPIC -Isrc/include $1 $< -o $@ -lm

EXAMPLE_PLUGINS := $(patsubst examples/plugins/%,$(BUILD)/examples/%.so, \
                     $(basename $(wildcard examples/plugins/*.c examples/plugins/*.f90)))

faults_in = $(sort $(shell grep -o 'FAULT_[a-z_]*' verify/unit/plugins/broken_$1.c | \
                           sed '/_name$$/d; s/^FAULT_/broken_$1_/'))
TEST_PLUGINS = $(patsubst %,$(BUILD)/test/plugins/%.so, \
                 midpoint vdw_properties stiffened ismail_roe ismail_roe_short chandrashekar_short \
                 hllc apec_turned rusanov_turned rusanov_unclaimed \
                 $(call faults_in,flux) $(call faults_in,gas) $(call faults_in,transport))

## examples: build the example plug-ins in build/examples/
.PHONY: examples suite-plugins
examples: $(EXAMPLE_PLUGINS)
suite-plugins: $(EXAMPLE_PLUGINS) $(TEST_PLUGINS)
$(patsubst verify/unit/test_%.c,test-%,$(wildcard verify/unit/test_*.c)): | suite-plugins

$(BUILD)/examples/%.so: examples/plugins/%.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN)

$(BUILD)/examples/%.so: examples/plugins/%.f90 $(BUILD)/flags | need-examples
	$(call quiet,FC)mkdir -p $(@D) && $(FC) -std=f2008 $(FFLAGS) -Wall -Wextra \
	    $(if $(WERROR),-Werror) -shared -fPIC -J$(@D) $< -o $@

$(BUILD)/test/plugins/%.so: verify/unit/plugins/%.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN)

# A logarithmic mean that keeps to its series for too long.
$(BUILD)/test/plugins/%_short.so: examples/plugins/%.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN,-DSERIES_BELOW=1e-2)

$(BUILD)/test/plugins/%_short.so: verify/unit/plugins/%.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN,-DSERIES_BELOW=1e-2)

# An example with the sign of its last term turned, or without its claim of stability.
.PRECIOUS: $(BUILD)/test/plugins/%_turned.c $(BUILD)/test/plugins/%_unclaimed.c
$(BUILD)/test/plugins/%_turned.c: examples/plugins/%.c
	@mkdir -p $(@D) && sed 's|/ 2 - \([a-z]\)|/ 2 + \1|' $< > $@

$(BUILD)/test/plugins/%_unclaimed.c: examples/plugins/%.c
	@mkdir -p $(@D) && sed 's|ECF_PLUGIN_ENTROPY_STABLE|0|' $< > $@

$(BUILD)/test/plugins/%.so: $(BUILD)/test/plugins/%.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN)

$(BUILD)/test/plugins/broken_flux_%.so: verify/unit/plugins/broken_flux.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN,-DFAULT_$*)

$(BUILD)/test/plugins/broken_gas_%.so: verify/unit/plugins/broken_gas.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN,-DFAULT_$*)

$(BUILD)/test/plugins/broken_transport_%.so: verify/unit/plugins/broken_transport.c $(PLUGIN_HEADER) $(BUILD)/flags
	$(call quiet,CC)$(call BUILD_PLUGIN,-DFAULT_$*)
