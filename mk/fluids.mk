FLUID_TABLE ?= reference/coolprop/fluids.csv

## check-fluids: hold the CoolProp files in FLUIDS=DIR against a table (FLUID_TABLE=FILE)
.PHONY: check-fluids
check-fluids: $(BUILD)/ecflux
	@sh verify/fluids.sh $< $(call shell_quote,$(FLUIDS)) $(call shell_quote,$(FLUID_TABLE))

## check-transport: hold their transport correlations against CoolProp's values (FLUIDS=DIR)
.PHONY: check-transport
check-transport: $(BUILD)/ecflux
	@sh verify/fluids_transport.sh $< $(call shell_quote,$(FLUIDS)) reference/coolprop/transport.csv
