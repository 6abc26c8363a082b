# SPDX-License-Identifier: GPL-3.0-or-later
# The demo and the benchmarks; README.md in this folder describes them.
# The including Makefile gives GCC, GXX, GFORTRAN, BUILD, PLUGIN and TUNER.

BENCH_FLAGS = -O3 -march=native
WEFT_FLAGS =
SUITE = kernels
KERNELS = *
SPELLINGS = *
SIZES = small large
EFFORT = 1
TUNE_SECONDS = 45
POLLY_CLANG = clang-22
COMPILERS = gcc graphite $(if $(shell command -v $(POLLY_CLANG)),polly polly-vector) weft

bench_src := testsuite/bench
bench_out := $(BUILD)/bench

# How each compiler is called.

bench_ablated := $(addprefix no-,split distribute fuse reverse interchange skew tile collapse jam \
	pack scalar-replace idiom)
bench_known := gcc graphite polly polly-vector weft $(bench_ablated)
bench_flags_graphite = -floop-nest-optimize
bench_flags_polly = -mllvm -polly
bench_flags_polly-vector = $(bench_flags_polly) -mllvm -polly-vectorizer=stripmine \
	-mllvm -polly-invariant-load-hoisting
bench_flags_weft = -fplugin=$(abspath $(PLUGIN)) $(WEFT_FLAGS)
bench_needs_weft = $(PLUGIN)
$(foreach name,$(bench_ablated),$(eval bench_needs_$(name) = $$(PLUGIN)) \
	$(eval bench_flags_$(name) = $$(bench_flags_weft) -fplugin-arg-weft-disable=$(name:no-%=%)))

bench_driver = $(if $(filter polly%,$1),$(POLLY_CLANG),$(GCC))
bench_flags = $(BENCH_FLAGS) -ffp-contract=off $(bench_flags_$1)
bench_shared := -fPIC -shared -Wl,-Bsymbolic
bench_warnings := -std=c11 -Wall -Wextra

# What the user selected.  These are expanded only in recipes, so that a mistake in a selection
# troubles no other target.

bench_match = $(or $(basename $(notdir $(wildcard $(addprefix $(bench_src)/$1/$2,$3)))), \
	$(error nothing in $(bench_src)/$1 matches '$2'))
bench_select = $(sort $(foreach pattern,$(or $2,*),$(call bench_match,$1,$(pattern),$3)))

bench_kernels = $(call bench_select,$(SUITE),$(KERNELS),.c)
bench_spellings = $(call bench_select,spellings,$(SPELLINGS),.c .cc .f90 .f)
bench_compilers = gcc $(filter-out gcc,$(COMPILERS))$(foreach name, \
	$(filter-out $(bench_known),$(COMPILERS)), \
	$(error '$(name)' is no compiler; choose from $(bench_known)))

# A kernel of constant size has an object for each size class.
bench_stems = $(foreach name,$(bench_kernels), \
	$(if $(filter %_fixed,$(name)),$(addprefix $(name).,small large),$(name)))

# The + shares the caller's jobs if there are any; otherwise the objects use every processor.
bench_build = +@$(MAKE) -s --no-print-directory \
	$(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

.PHONY: demo bench bench-tiny bench-loops bench-program bench-passes
.PHONY: bench-compile bench-spellings bench-tune bench-always

demo: $(PLUGIN)
	@sh examples/demo.sh $(BUILD)/demo '$(GCC) $(call bench_flags,gcc)' '$(bench_flags_weft)'

bench-tiny: override SIZES = tiny
bench-loops: override SUITE = loops
bench-program: override SUITE = program
bench-passes: override COMPILERS = $(bench_ablated) weft
bench bench-tiny bench-loops bench-program bench-passes: $(bench_out)/time-kernels $(PLUGIN)
	$(bench_build) $(foreach folder,descriptions $(bench_compilers), \
		$(bench_stems:%=$(bench_out)/kernels/$(folder)/%.so))
	@$< $(bench_out)/kernels '$(EFFORT)' '$(bench_compilers)' '$(SIZES)' '$(strip $(bench_stems))' \
		$(if $(filter bench bench-loops bench-program,$@),$(bench_out)/$(SUITE).svg)

bench-spellings: $(bench_out)/time-spellings $(PLUGIN)
	$(bench_build) $(foreach folder,gcc weft, \
		$(bench_spellings:%=$(bench_out)/spellings/$(folder)/%.so))
	@$< $(bench_out)/spellings '$(EFFORT)' $(bench_spellings)

bench-compile: $(bench_out)/resources $(PLUGIN)
	@sh $(bench_src)/compile-cost.sh $< '$(GCC) $(call bench_flags,gcc)' '$(bench_flags_weft)' \
		$(bench_kernels:%=$(bench_src)/$(SUITE)/%.c)

bench-tune: $(bench_out)/time-kernels $(bench_out)/run-kernel $(PLUGIN) $(TUNER)
	$(bench_build) $(foreach folder,descriptions weft, \
		$(bench_stems:%=$(bench_out)/kernels/$(folder)/%.so))
	@$(bench_src)/tune.sh $(TUNER) '$(TUNE_SECONDS)' $(bench_out) \
		'$(GCC) $(call bench_flags,weft) $(bench_shared)' $(bench_kernels:%=$(bench_src)/$(SUITE)/%.c)

# The runners.  They export the stopwatch to the spellings.

bench_runner := $(bench_src)/runner
bench_headers := $(wildcard $(bench_runner)/*.h) $(bench_src)/spellings/task.h
bench_common := $(patsubst %,$(bench_runner)/%.c,array chart measure stopwatch summary system workspace)

$(addprefix $(bench_out)/,time-kernels time-spellings resources run-kernel): \
		$(bench_out)/%: $(bench_runner)/%.c $(bench_common) $(bench_headers)
	@mkdir -p $(@D)
	@$(GCC) $(bench_warnings) -O2 -rdynamic $(filter %.c,$^) -o $@ -ldl -lm

# The objects.

bench_kernel_needs := $(bench_src)/describe.h $(bench_runner)/kernel.h
bench_spelling_needs := $(wildcard $(addprefix $(bench_src)/spellings/*.,h hh inc))

# $(call bench_rule,FOLDER,OBJECT SUFFIX,SOURCE PATTERN,COMMAND,OTHER PREREQUISITES)
define bench_rule
$(bench_out)/$1/%$2: $(bench_src)/$3 $5
	@mkdir -p $$(@D)
	@echo "  BENCH   $1/$$(@F)" >&2
	@$4 $(bench_shared) $$< -o $$@ -lm
endef

# $(call bench_kernel_rules,FOLDER,COMMAND,OTHER PREREQUISITES)
define bench_kernel_rules
$(call bench_rule,kernels/$1,.so,kernels/%.c,$2,$3 $(bench_kernel_needs))
$(call bench_rule,kernels/$1,.so,loops/%.c,$2,$3 $(bench_kernel_needs))
$(call bench_rule,kernels/$1,.so,program/%.c,$2,$3 $(bench_kernel_needs) $(bench_src)/program/column.h)
$(call bench_rule,kernels/$1,.small.so,kernels/%.c,$2,$3 $(bench_kernel_needs))
$(call bench_rule,kernels/$1,.large.so,kernels/%.c,$2 -DLARGE,$3 $(bench_kernel_needs))
endef

# $(call bench_spelling_rule,COMPILER,SOURCE SUFFIX,DRIVER)
bench_spelling_rule = $(call bench_rule,spellings/$1,.so,spellings/%$2,$3 $$(call bench_flags,$1), \
	$(bench_out)/spellings/$1/command $(bench_needs_$1) $(bench_spelling_needs))

$(eval $(call bench_kernel_rules,descriptions,$$(GCC) $(bench_warnings) -O1 -DDESCRIBE))

$(foreach name,$(bench_known),$(eval $(call bench_kernel_rules,$(name), \
	$$(call bench_driver,$(name)) $$(call bench_flags,$(name)), \
	$(bench_out)/kernels/$(name)/command $(bench_needs_$(name)))))

$(foreach name,gcc weft, \
	$(eval $(call bench_spelling_rule,$(name),.c,$$(GCC))) \
	$(eval $(call bench_spelling_rule,$(name),.cc,$$(GXX) -std=c++20)) \
	$(eval $(call bench_spelling_rule,$(name),.f90,$$(GFORTRAN) -J$$(@D))) \
	$(eval $(call bench_spelling_rule,$(name),.f,$$(GFORTRAN))))

# Each folder records its command, and the record changes only when the command does.
bench_command = $(call bench_driver,$(notdir $(@D))) $(call bench_flags,$(notdir $(@D)))

$(foreach table,kernels spellings,$(bench_known:%=$(bench_out)/$(table)/%/command)): bench-always
	@mkdir -p $(@D)
	@echo '$(bench_command)' | cmp -s - $@ || echo '$(bench_command)' >$@
