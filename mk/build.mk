# The library and the three programs. Paths stay relative, so the checkout may have spaces in its own.

CFLAGS ?= -O2 -g
quiet = $(if $(V),,@printf '  %-5s %s\n' '$1' '$@';)
shell_quote = '$(subst ','\'',$1)'

include mk/libraries.mk

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat-security -Wvla $(if $(WERROR),-Werror)
# Without contraction a formula rounds the same wherever it is inlined, which is what makes results
# independent of threads and ranks. The kernels fuse multiply-adds explicitly.
CODE_FLAGS := -std=c11 -fopenmp -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno
DEFINES := -D_GNU_SOURCE $(if $(filter 1,$(MPI)),-DECF_MPI)
INCLUDES := -Isrc/include -Isrc -I. $(call package_includes,$(PACKAGES))
LIBS := $(call package_libs,$(PACKAGES)) -ldl -lm

ifdef SANITIZE
CODE_FLAGS += -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
endif

# Each *.simd.c is compiled once for each instruction set. PORTABLE=1 builds what a processor other
# than x86-64 gets. EMULATE_AVX512=1 runs the 8-lane code on AVX2, to test it without the hardware.
ISAS := baseline
ifneq ($(if $(PORTABLE),,$(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null))),)
ISAS += avx2 avx512
DEFINES += -DECF_X86_DISPATCH $(if $(EMULATE_AVX512),-DECF_EMULATE_AVX512)
endif
ISA_FLAGS_baseline := -DECF_LANES=2
ISA_FLAGS_avx2 := -DECF_LANES=4 -mavx2 -mfma
ISA_FLAGS_avx512 := -DECF_LANES=8 -mavx2 -mfma $(if $(EMULATE_AVX512),-Wno-psabi,-mavx512f -mavx512dq)
# GCC does not interleave independent chains of x86 instructions unless asked, which is worth 3%.
SIMD_FLAGS := -fschedule-insns -fsched-pressure
SIMD_FLAGS := $(shell $(CC) -Werror $(SIMD_FLAGS) -E -x c /dev/null >/dev/null 2>&1 && echo $(SIMD_FLAGS))
# These checks keep every inlined struct in memory, and a kernel then takes ten times as long to compile.
# The address sanitizer still sees each access to an array.
ifdef SANITIZE
SIMD_FLAGS += -fno-sanitize-address-use-after-scope -fno-sanitize=null,alignment,object-size,pointer-overflow
endif

COMPILE = $(CC) $(CODE_FLAGS) $(CFLAGS) $(WARNINGS) $(DEFINES) $(CPPFLAGS) $(INCLUDES)
LINK = $(CC) $(CODE_FLAGS) $(CFLAGS) $(LDFLAGS)

# Most of these leave no trace that src/base/arithmetic.c could see, in one compiler or another.
UNSAFE_FLAGS := $(sort $(filter -Ofast -ffast-math -funsafe-math-optimizations -fassociative-math \
    -freciprocal-math -ffinite-math-only -fno-signed-zeros -fno-honor-nans -fno-honor-infinities \
    -fapprox-func -ffp-model=fast -ffp-model=aggressive -fp-model=fast% -ffp-contract=fast% \
    -ffp-contract=on -fsingle-precision-constant -mdaz-ftz,$(CPPFLAGS) $(LINK)))
UNSAFE_MESSAGE := ecflux cannot be built with $(UNSAFE_FLAGS): its exact sums, its tests for NaN and \
    its bit-identical results need IEEE arithmetic as written. -O3 and -march=native are safe

sources_in = $(sort $(foreach folder,$1,$(wildcard $(folder)/*.c)))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %.simd.c,$1)) \
             $(foreach isa,$(ISAS),$(patsubst %.simd.c,$(BUILD)/obj/%.$(isa).o,$(filter %.simd.c,$1)))

# libecflux.a is the solver. harness.a is all else but the main functions, for programs and tests.
LIB_SOURCES := $(filter-out src/cli/%,$(call sources_in,src/* src/*/*))
MAINS := $(wildcard src/cli/main.c verify/main.c bench/main.c)
HARNESS_SOURCES := $(filter-out $(MAINS) verify/unit/% verify/mutants/%, \
    $(call sources_in,src/cli reference reports reports/* verify verify/* verify/*/* bench bench/*))
LIB_OBJECTS := $(call objects_of,$(LIB_SOURCES)) $(BUILD)/gen/build_info.o
HARNESS_OBJECTS := $(call objects_of,$(HARNESS_SOURCES))
ARCHIVES := $(BUILD)/harness.a $(BUILD)/libecflux.a
PROGRAMS := $(patsubst src/cli/main.c,$(BUILD)/ecflux,$(filter src/%,$(MAINS))) \
            $(patsubst %/main.c,$(BUILD)/ecflux-%,$(filter-out src/%,$(MAINS)))

## all: build ecflux, ecflux-verify and ecflux-bench in build/ (the default)
## clean: remove build/
.PHONY: all clean FORCE
all: $(PROGRAMS) $(BUILD)/libecflux.a
clean:
	rm -rf $(BUILD)

# `need-GROUP` names the packages of a group in mk/packages.sh that are missing.
need-%: FORCE
	@sh mk/packages.sh check $*

# Rewrites $@ only when the output of the command differs, so that its dependents stay up to date.
write_if_changed = mkdir -p $(@D) && { $1; } > $@.$$$$ && \
    { cmp -s $@.$$$$ $@ && rm $@.$$$$ || mv $@.$$$$ $@; }

$(BUILD)/flags: FORCE | need-build $(if $(filter 1,$(MPI)),need-mpi)
	$(if $(UNSAFE_FLAGS),$(error $(UNSAFE_MESSAGE)))
	@$(call write_if_changed,echo $(call shell_quote,$(COMPILE) $(SIMD_FLAGS) $(LINK) $(LIBS)))

$(BUILD)/sources: FORCE
	@$(call write_if_changed,echo $(LIB_SOURCES) $(HARNESS_SOURCES))

$(BUILD)/gen/build_info.c: FORCE | need-build
	@$(call write_if_changed,sh mk/build-info.sh $(call shell_quote,$(CC)) \
	    $(call shell_quote,$(strip $(CFLAGS) $(CODE_FLAGS) $(SIMD_FLAGS))))

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c $(BUILD)/flags
	$(call quiet,CC)$(COMPILE) -c $< -o $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call quiet,CC)$(COMPILE) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

define simd_rule
$(BUILD)/obj/%.$1.o: %.simd.c $(BUILD)/flags
	@mkdir -p $$(@D)
	$$(call quiet,CC)$$(COMPILE) $$(SIMD_FLAGS) -DECF_ISA=$1 $$(ISA_FLAGS_$1) \
	    -MMD -MP -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call simd_rule,$(isa))))

$(BUILD)/libecflux.a: $(LIB_OBJECTS)
$(BUILD)/harness.a: $(HARNESS_OBJECTS)
$(ARCHIVES): $(BUILD)/sources
	$(call quiet,AR)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/ecflux: $(BUILD)/obj/src/cli/main.o $(ARCHIVES)
	$(call quiet,LINK)$(LINK) $^ $(LIBS) -o $@

$(BUILD)/ecflux-verify $(BUILD)/ecflux-bench: $(BUILD)/ecflux-%: $(BUILD)/obj/%/main.o $(ARCHIVES)
	$(call quiet,LINK)$(LINK) $^ $(LIBS) -o $@

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
