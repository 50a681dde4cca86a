# The second compiler. Its build also stands for a machine whose libraries have no pkg-config files.

## verify-clang: build with clang and without pkg-config, and run the gates (ONLY=PATTERN)
.PHONY: verify-clang
verify-clang: | need-build need-verify-clang
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/clang VERIFY_OUT=$(BUILD)/clang/out CC=clang \
	    PKG_CONFIG=false CPPFLAGS=$(call shell_quote,$(CPPFLAGS) $(call package_includes,$(PACKAGES))) \
	    LDFLAGS=$(call shell_quote,$(LDFLAGS) $(filter -L%,$(LIBS))) verify
