# ParaView is large, so `make test` reads the snapshots with h5py alone.

## check-paraview: open the snapshots of 1-D, 2-D and 3-D runs with ParaView's readers
.PHONY: check-paraview
check-paraview: $(BUILD)/ecflux | need-check-paraview
	@pvpython verify/unit/paraview_check.py $<
