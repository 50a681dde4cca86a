# The manual: its links must hold, and the tutorials must do what they say.

MANUAL_CHECK = /usr/bin/python3 verify/unit/manual.py

## test-manual: check the links of the manual, and run the tutorials' commands (part of test)
## tutorial-figures: redraw the tutorials' pictures in docs/figures/
.PHONY: test-manual tutorial-figures
test-manual: $(PROGRAMS) | need-test
	@$(MANUAL_CHECK) links
	@OMP_WAIT_POLICY=passive $(MANUAL_CHECK) tutorial $(BUILD)

tutorial-figures: $(PROGRAMS) | need-test
	@$(MANUAL_CHECK) tutorial $(BUILD) --redraw

test: test-manual
