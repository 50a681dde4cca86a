# The gates, benchmark and lint of the MPI build. Without MPI=1 they build it in its own folder.

## verify-mpi: run the MPI gates on this machine (CK_RUN_CASE=NAME runs one; MPIEXEC)
## bench-mpi: time 2 ranks against 1 at 128³, and print the scaling model (RANKS, CELLS)
## lint-mpi: lint the sources that only the MPI build compiles
MPI_GOALS := verify-mpi bench-mpi lint-mpi
.PHONY: $(MPI_GOALS)

ifneq ($(MPI),1)

# One second make serves all the goals, so that two never build the same file at once.
.PHONY: mpi-goals
$(MPI_GOALS): mpi-goals ; @:
mpi-goals:
	@$(MAKE) --no-print-directory MPI=1 BUILD=$(BUILD)/mpi $(filter $(MPI_GOALS),$(MAKECMDGOALS))

else

MPIEXEC ?= mpirun

# Shared memory and loopback alone, with more ranks than cores if need be: for Open MPI 4 and 5,
# and for MPICH. Each ignores the variables of the others.
MPI_ON_THIS_MACHINE := OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo \
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe \
    $(if $(filter 0,$(shell id -u)),OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1) \
    HYDRA_LAUNCHER=fork HYDRA_IFACE=lo UCX_TLS=self,sm
MPI_GATE_SETTINGS := OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_odls_base_sigkill_timeout=0 \
    MPIEXEC_TIMEOUT=$${MPIEXEC_TIMEOUT:-60} MPIEXEC=$(call shell_quote,$(MPIEXEC))

$(BUILD)/obj/verify/unit/mpi/gates.o: | need-verify-mpi
$(BUILD)/mpi-gates: $(BUILD)/obj/verify/unit/mpi/gates.o \
                    $(call objects_of,$(addprefix verify/unit/,suite_main.c programs.c runs.c)) \
                    $(ARCHIVES)
	$(call quiet,LINK)$(LINK) $^ $(LIBS) $(CHECK_LIBS) -o $@

$(BUILD)/no_locks.so: verify/unit/mpi/no_locks.c $(BUILD)/flags
	$(call quiet,CC)$(CC) $(CFLAGS) $(WARNINGS) $(DEFINES) -shared -fPIC -Wl,--as-needed $< -o $@

$(BUILD)/mpi-scaling: $(BUILD)/obj/bench/mpi/scaling/main.o $(BUILD)/libecflux.a
	$(call quiet,LINK)$(LINK) $^ $(LIBS) -o $@

verify-mpi: $(BUILD)/mpi-gates $(BUILD)/ecflux $(BUILD)/no_locks.so
	@$(MPI_ON_THIS_MACHINE) $(MPI_GATE_SETTINGS) ECFLUX_TEST_BUILD=$(BUILD) OMP_WAIT_POLICY=passive $<

bench-mpi: $(BUILD)/mpi-scaling
	@$(MPI_ON_THIS_MACHINE) $(MPIEXEC) -n $(or $(RANKS),2) -host localhost:$(or $(RANKS),2) \
	    $< $(or $(CELLS),128)

lint-mpi: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(shell grep -rlw --include='*.c' ECF_MPI src bench))

endif
