# The benchmarks and the regression tracker. BENCH_ARGS goes to ecflux-bench.

## bench: time the solver, save the run in bench-history/ and draw reports/out/bench/
## bench-compare: BASE=<git ref>: time the work tree against that commit, in turn
## bench-history: plot the saved runs, and name the commit where each step began
## bench-rates: measure the tracker's false alarms and catches (RUNS=20)
## bench-operations: count the roofline's flops again (needs valgrind)
.PHONY: bench bench-compare bench-history bench-rates bench-operations
# One target is for a plug-in gas, so the whole run takes an example along.
BENCH_GAS := $(BUILD)/examples/virial.so
bench: $(BUILD)/ecflux-bench $(BENCH_GAS) | need-bench
	@$< $(or $(BENCH_ARGS),--eos $(BENCH_GAS) --only '*')

bench-history: $(BUILD)/ecflux-bench | need-bench
	@$< history $(BENCH_ARGS)

# The other builds take this one's CC and CFLAGS from make itself, so only the source differs.
TRACKER = MAKE=$(call shell_quote,$(MAKE)) sh bench/tracker

bench-compare: $(BUILD)/ecflux-bench
	@$(TRACKER)/compare.sh $(BUILD) $(call shell_quote,$(BASE)) $(BENCH_ARGS)

RUNS ?= 20
bench-rates:
	@$(TRACKER)/rates.sh $(BUILD) $(call shell_quote,$(RUNS)) $(BENCH_ARGS)

bench-operations: $(BUILD)/ecflux
	@sh bench/work/count_operations.sh $(BUILD) 32 ec ec-dg ec-nodal ranocha aec0 keep
