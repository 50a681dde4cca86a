FLUID_TABLE ?= reference/coolprop/fluids.csv

## check-fluids: hold the CoolProp files in FLUIDS=DIR against a table (FLUID_TABLE=FILE)
.PHONY: check-fluids
check-fluids: $(BUILD)/ecflux
	@sh verify/fluids.sh $< $(call shell_quote,$(FLUIDS)) $(call shell_quote,$(FLUID_TABLE))
