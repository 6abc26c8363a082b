# SPDX-License-Identifier: GPL-3.0-or-later
#
#   make            build $(BUILD)/weft.so for the compiler named by GCC=
#                   (with a cross compiler, the tests run under QEMU)
#   make deps       install what is missing; `make deps install` only what building needs,
#                   and `make deps lint` the lint tools too
#   make install    see packaging/install.mk, also for uninstall, dist and deb
#   make check      run the tests; RUNTESTFLAGS= selects among DejaGnu's
#   make lint       check format, clang-tidy's findings, compiler warnings and the layers
#   make format     format the sources
#   make docs       bring the tables in docs/arguments.md up to date
#   make clean      remove $(BUILD)

# The compiler that will load the plugin, and its siblings.
GCC = gcc
sibling = $(if $(findstring gcc,$(notdir $(GCC))),$(gcc_folder)$(subst gcc,$1,$(notdir $(GCC))),$1)
gcc_folder = $(if $(findstring /,$(GCC)),$(dir $(GCC)))
GXX = $(call sibling,g++)
GFORTRAN = $(call sibling,gfortran)

# The compilers that build the plugin.  They are not $(GCC), which may be a cross compiler.
CC = gcc
CXX = g++
CFLAGS = -O2 -g
CXXFLAGS = $(CFLAGS)
WARNINGS = -Wall -Wextra

BUILD = build
PLUGIN = $(BUILD)/weft.so
TUNER = $(BUILD)/weft-tune

# Each compiler keeps its own bridge and plugin, and $(PLUGIN) is a copy of the one last made.
compiler_id := $(shell $(GCC) -dumpmachine 2>/dev/null)-$(shell $(GCC) -dumpversion 2>/dev/null)
own_build = $(BUILD)/$(compiler_id)
own_plugin = $(own_build)/weft.so

MAKEFLAGS += --no-print-directory --no-builtin-rules
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

export WEFT_DEPS += $(if $(filter lint format,$(MAKECMDGOALS)),clang-format clang-tidy git)
building := all install deb demo
ifneq ($(filter $(building),$(MAKECMDGOALS)),)
export WEFT_DEPS_FOR = $(if $(filter-out deps $(building),$(MAKECMDGOALS)),tests,building)
endif

# Several commands run one after the other, each in a make of its own, so that `make deps check`
# looks at the machine only after `deps` has changed it, and no timing shares the processors.
commands := deps clean format docs lint demo uninstall dist bench% check%
ifneq ($(and $(word 2,$(MAKECMDGOALS)),$(filter $(commands),$(MAKECMDGOALS))),)

.PHONY: $(MAKECMDGOALS) in-order
$(sort $(MAKECMDGOALS)): in-order
	@:
in-order:
	@for goal in $(MAKECMDGOALS); do $(MAKE) "$$goal" || exit; done

else

.PHONY: all deps check check-dejagnu check-unit check-fuzz test-programs
.PHONY: lint layers format docs clean always
.DELETE_ON_ERROR:

all: $(PLUGIN) $(TUNER)

# V=1 shows the commands.
show = $(if $(V),,@echo '  $1' $(patsubst $(BUILD)/%,%,$@) &&) mkdir -p $(@D) &&

# The plugin.

gcc_headers = $(shell $(GCC) -print-file-name=plugin)/include
c_flags = -std=c11 -Iinclude $(WARNINGS) $(CPPFLAGS)
cxx_flags = -std=gnu++17 -fno-rtti -fno-exceptions -Iinclude -isystem $(gcc_headers) \
	$(WARNINGS) $(CPPFLAGS)
shared_flags := -fPIC -fvisibility=hidden -MMD -MP
libraries := -lisl -lm

sources := $(sort $(wildcard plugin/*/*.c plugin/gcc/*.cc))
objects := $(patsubst %,$(BUILD)/%.o,$(filter %.c,$(sources))) \
	$(patsubst %,$(own_build)/%.o,$(filter %.cc,$(sources)))

# A record is rewritten only when its text changes, and then rebuilds what depends on it.
record = mkdir -p $(@D) && { $1; } >$@.$$$$ 2>&1 && \
	if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

$(BUILD)/compiler.record $(own_build)/compiler.record: always
	@test -f '$(gcc_headers)/gcc-plugin.h' || \
		{ echo "$(GCC) has no plugin headers: run 'make deps'" >&2; exit 1; }
	@$(call record,LC_ALL=C $(GCC) -v; echo $(CC) $(CXX) $(cxx_flags) $(CFLAGS) $(CXXFLAGS))

$(BUILD)/host.record: always
	@$(call record,LC_ALL=C $(CC) -v; echo $(c_flags) $(CFLAGS))

$(BUILD)/sources.record: always
	@$(call record,echo $(sources) $(LDFLAGS))

$(BUILD)/plugin/%.c.o: plugin/%.c $(BUILD)/host.record
	$(call show,CC     ) $(CC) $(c_flags) $(shared_flags) $(CFLAGS) -c $< -o $@

$(own_build)/plugin/%.cc.o: plugin/%.cc $(own_build)/compiler.record
	$(call show,CXX    ) $(CXX) $(cxx_flags) $(shared_flags) $(CXXFLAGS) -c $< -o $@

# GCC binds all of a plugin's symbols before it calls plugin_init, so another GCC would stop at
# some undefined symbol and never reach the version check.  References to GCC are therefore made
# weak.  Only what every language's compiler exports is; -z defs rejects the rest.
$(own_build)/gcc.symbols: scripts/gcc-symbols $(own_build)/compiler.record
	$(call show,GEN    ) sh $< $(GCC) >$@

$(own_build)/weft.o: $(objects) $(own_build)/gcc.symbols $(BUILD)/sources.record
	$(call show,LD     ) $(LD) -r $(objects) -o $@ && \
		objcopy --weaken-symbols=$(own_build)/gcc.symbols $@

$(own_plugin): $(own_build)/weft.o plugin/gcc/exports.map
	$(call show,LINK   ) $(CXX) -shared -Wl,-z,defs,--version-script=plugin/gcc/exports.map \
		-Wl,--as-needed -static-libgcc $(LDFLAGS) $< $(libraries) -o $@

$(PLUGIN): $(own_plugin) always
	@cmp -s $< $@ || { cp $< $@.$$$$ && mv $@.$$$$ $@; }

# The tuner.

tuner_sources := $(sort $(wildcard tuner/*.c)) plugin/driver/tables.c plugin/support/arena.c

$(TUNER): $(tuner_sources) $(wildcard tuner/*.h include/weft/*.def) $(BUILD)/host.record \
		$(addprefix include/weft/,arena.h host.h pass.h tuning.h) plugin/driver/tables.h
	$(call show,CC     ) $(CC) $(c_flags) -Iplugin $(CFLAGS) $(LDFLAGS) $(tuner_sources) -lm -o $@

include packaging/install.mk

# Programs that run without GCC, under the sanitizers.  Each takes from the archive what it needs.

sanitize := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
standalone_sources := $(filter plugin/support/% plugin/analysis/% plugin/driver/%,$(sources))
standalone_objects := $(standalone_sources:%=$(BUILD)/sanitized/%.o)
standalone := $(BUILD)/sanitized/weft.a
unit_tests := $(patsubst testsuite/%.c,$(BUILD)/%,$(sort $(wildcard testsuite/unit/*.c)))
reference := $(BUILD)/update-reference

$(BUILD)/sanitized/%.c.o: %.c $(BUILD)/host.record
	$(call show,CC     ) $(CC) $(c_flags) $(sanitize) -MMD -MP -c $< -o $@

$(standalone): $(standalone_objects) $(BUILD)/sources.record
	$(call show,AR     ) rm -f $@ && $(AR) qcs $@ $(standalone_objects)

link_standalone = $(CC) $(c_flags) -Iplugin $(sanitize) -MMD -MP $< $(standalone) $(libraries) -o $@

$(BUILD)/unit/%: testsuite/unit/%.c $(standalone)
	$(call show,CC     ) $(link_standalone)

$(reference): scripts/update-reference.c $(standalone)
	$(call show,CC     ) $(link_standalone)

-include $(objects:.o=.d) $(standalone_objects:.o=.d) $(unit_tests:=.d) $(reference).d

# The benchmarks and the sweeps.

include $(sort $(wildcard testsuite/bench/*.mk)) testsuite/long/long.mk

# The tests.  Every suite ends with a line `N passed, N failed`, and so does their total.

suites := check-dejagnu check-unit check-sweep-quick

check: $(PLUGIN) $(TUNER) $(unit_tests) $(reference)
	@sh testsuite/lib/run-suites.sh $(BUILD)/check '$(MAKE)' $(suites)

# What `dg-do trial` adds to a test.
trial_parts := $(BUILD)/witness.so $(BUILD)/trial.o

$(BUILD)/witness.so: testsuite/lib/witness.cc $(BUILD)/compiler.record
	$(call show,CXX    ) $(CXX) $(cxx_flags) -fPIC -shared $< -o $@

$(BUILD)/trial.o: testsuite/lib/trial.c testsuite/lib/trial.h $(BUILD)/compiler.record
	$(call show,CC     ) $(GCC) $(c_flags) -O2 -g -fPIE -c $< -o $@

export RUNTESTFLAGS
check-dejagnu: $(PLUGIN) $(TUNER) $(reference) $(trial_parts)
	@WEFT_GCC='$(GCC)' WEFT_GXX='$(GXX)' WEFT_GFORTRAN='$(GFORTRAN)' \
		WEFT_PLUGIN='$(abspath $(PLUGIN))' WEFT_TUNER='$(abspath $(TUNER))' \
		WEFT_BUILD='$(abspath $(BUILD))' WEFT_UPDATE_REFERENCE='$(abspath $(reference))' \
		sh testsuite/lib/run-dejagnu.sh $(BUILD)

check-unit: $(unit_tests)
	@sh testsuite/lib/run-unit.sh $^

FUZZ_ROUNDS = 100000
check-fuzz: $(BUILD)/unit/fuzz
	@FUZZ_ROUNDS='$(FUZZ_ROUNDS)' UNIT_TIMEOUT=0 sh testsuite/lib/run-unit.sh $<

# Housekeeping.

deps:
	@GCC='$(GCC)' GXX='$(GXX)' GFORTRAN='$(GFORTRAN)' sh scripts/deps $(WEFT_DEPS)

lint:
	@sh scripts/lint check '$(gcc_headers)'
	@$(MAKE) BUILD=$(BUILD)/lint WARNINGS='$(WARNINGS) -Werror' CFLAGS=-O2 all test-programs layers

layers: $(own_build)/gcc.symbols $(objects)
	@sh scripts/check-layers $^

test-programs: $(unit_tests) $(reference) $(trial_parts)

format:
	@sh scripts/lint format

docs: $(reference)
	@$< <docs/arguments.md >$(BUILD)/arguments.md && cp $(BUILD)/arguments.md docs/arguments.md

clean:
	rm -rf $(BUILD)

endif
