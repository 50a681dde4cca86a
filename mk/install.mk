# Installing, and the release tarball. The folders may have spaces, so they are never make targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
PYTHONDIR ?= $(PREFIX)/lib/python3/dist-packages
LDCONFIG ?= ldconfig
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
ifeq ($(origin LD),default)
LD = $(shell $(CC) -print-prog-name=ld)
endif

VERSION := $(shell sed -n 's/^.define ECF_VERSION "\(.*\)"/\1/p' src/include/ecflux.h)
SONAME := libecflux.so.$(firstword $(subst ., ,$(VERSION)))
PUBLIC_HEADERS := $(wildcard src/include/*.h)
PUBLIC_PACKAGES := gsl jansson inih
PUBLIC_LIBS := -fopenmp -ldl -lm
PC_REQUIRES = $(call known_packages,$(PUBLIC_PACKAGES))
PC_LIBS = $(strip $(filter -L%,$(LDFLAGS)) $(call libs_by_name,$(PUBLIC_PACKAGES)) $(PUBLIC_LIBS))
MAN_PAGES := $(PROGRAMS:%=%.1)

# The symbols of an object for link-time optimisation cannot be made local, so under -flto the
# installed libraries are compiled apart, without it.
ifeq ($(filter -flto%,$(lastword $(filter -flto% -fno-lto,$(COMPILE)))),)
PLAIN_ARCHIVE := $(BUILD)/libecflux.a
else
PLAIN_ARCHIVE := $(BUILD)/no-lto/libecflux.a
$(PLAIN_ARCHIVE): FORCE
	@$(MAKE) --no-print-directory BUILD=$(@D) CPPFLAGS=$(call shell_quote,$(CPPFLAGS) -fno-lto) $@
endif

# Both installed libraries are this one object: the public functions and what they call, with every
# other symbol made local. So neither needs HDF5 or MPI, and no private name can clash with a user's.
# The linker is called directly, since a wrapper such as mpicc would add its libraries.
$(BUILD)/public.o: $(PLAIN_ARCHIVE) $(PUBLIC_HEADERS)
	$(call quiet,LINK)$(LD) -r -o $@ $< \
	    $$(sed -n 's/^ECF_API .*[ *]\(ecf_[a-z0-9_]*\)(.*/-u \1/p' $(PUBLIC_HEADERS)) && \
	    $(OBJCOPY) --localize-hidden $@

$(BUILD)/libecflux-public.a: $(BUILD)/public.o
	$(call quiet,AR)rm -f $@ && $(AR) rcs $@ $<

$(BUILD)/libecflux.so.$(VERSION): $(BUILD)/public.o
	$(call quiet,LINK)$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined -o $@ $< \
	    $(call package_libs,$(PUBLIC_PACKAGES)) $(PUBLIC_LIBS) -Wl,--as-needed

$(MAN_PAGES): %.1: % mk/man.sh mk/man.awk
	$(call quiet,MAN)sh mk/man.sh $< > $@

install_script = $(foreach name,BUILD VERSION SONAME PC_REQUIRES PC_LIBS LDCONFIG DESTDIR \
                     PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR PYTHONDIR,$(name)=$(call shell_quote,$($(name)))) \
                 sh mk/install.sh

## install: install the programs, libraries, headers, man pages and cases (PREFIX, DESTDIR)
## uninstall: remove them, given the same PREFIX and DESTDIR
## dist: pack the source as build/ecflux-VERSION.tar.gz
## test-install: install from the tarball and use the result (CLONE=1: from a clone)
.PHONY: install uninstall dist test-install
install: $(PROGRAMS) $(MAN_PAGES) $(BUILD)/libecflux-public.a $(BUILD)/libecflux.so.$(VERSION)
	@$(install_script) install $(notdir $(PROGRAMS))

uninstall:
	@$(install_script) uninstall $(notdir $(PROGRAMS))

dist:
	@mkdir -p $(BUILD)
	@sh mk/dist.sh ecflux-$(VERSION) $(BUILD)

# The suite that freezes the interface reads the symbols of the shared library.
test-interface: $(BUILD)/libecflux.so.$(VERSION)

# GATES=PATTERN narrows the run of the installed ecflux-verify.
test-install: dist | need-build need-verify need-test-install
	@CLONE=$(CLONE) GATES=$(call shell_quote,$(GATES)) \
	    sh verify/install.sh $(BUILD)/ecflux-$(VERSION).tar.gz
