# The manual: its links must hold, and the tutorial must do what it says.

MANUAL_CHECK = /usr/bin/python3 verify/unit/manual.py

## test-manual: check the links of the manual, and run the tutorial's commands (part of test)
## tutorial-figures: redraw the tutorial's pictures in docs/figures/
.PHONY: test-manual tutorial-figures
test-manual: $(PROGRAMS) | need-test
	@$(MANUAL_CHECK) links
	@OMP_WAIT_POLICY=passive $(MANUAL_CHECK) tutorial $(BUILD)

tutorial-figures: $(PROGRAMS) | need-test
	@$(MANUAL_CHECK) tutorial $(BUILD) --redraw

test: test-manual
