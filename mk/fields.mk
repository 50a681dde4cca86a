# Checks of the files of fields that need large packages or much time, and so are not in `make test`.

## check-paraview: open the snapshots of 1-D, 2-D and 3-D runs with ParaView's readers
.PHONY: check-paraview
check-paraview: $(BUILD)/ecflux | need-check-paraview
	@pvpython verify/unit/paraview_check.py $<

## check-meshes: read every form of file that VTK and meshio write
.PHONY: check-meshes
check-meshes: $(BUILD)/test/meshes | need-check-meshes
	@/usr/bin/python3 verify/unit/write_meshes.py $(BUILD)/meshes
	@ECFLUX_TEST_MESHES=$(BUILD)/meshes $<

## fuzz: damage each sample mesh RUNS times from SEED, and read it under the sanitizers
.PHONY: fuzz
fuzz:
	@ECFLUX_FUZZ_RUNS=$(or $(RUNS),20000) ECFLUX_FUZZ_SEED=$(or $(SEED),1) \
	    $(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz SANITIZE=1 PORTABLE=1 CFLAGS='-O1 -g' test-fuzz
