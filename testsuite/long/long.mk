# SPDX-License-Identifier: GPL-3.0-or-later
# The correctness sweeps and the benchmarks on real programs.  See README.md in this directory.

LONG := testsuite/long
RANDOM_DIR := testsuite/random
LONG_BUILD := $(BUILD)/long
LONG_ENV = GCC='$(GCC)' GXX='$(GXX)' GFORTRAN='$(GFORTRAN)' BUILD='$(BUILD)' PLUGIN='$(PLUGIN)'

GENERATOR_FLAGS = -std=c11 -O3 -g $(WARNINGS) -Iinclude
GENERATOR_CC = $(CC) $(GENERATOR_FLAGS)
GENERATOR_COMMON := $(RANDOM_DIR)/rng.c $(RANDOM_DIR)/rng.h
GEN_NEST := $(LONG_BUILD)/gen-nest $(LONG_BUILD)/nest-runtime.o
GEN_SPELLING := $(LONG_BUILD)/gen-spelling
GEN_EDGES := $(LONG_BUILD)/gen-edges
GEN_MAZE := $(LONG_BUILD)/gen-maze
GEN_LOOP := $(LONG_BUILD)/gen-loop $(LONG_BUILD)/loop-runtime.o
GEN_CALLS := $(LONG_BUILD)/gen-calls
GENERATORS := $(GEN_NEST) $(GEN_SPELLING) $(GEN_EDGES) $(GEN_MAZE) $(GEN_LOOP) $(GEN_CALLS)

$(LONG_BUILD)/gen-nest: $(filter-out %/runtime.c,$(wildcard $(RANDOM_DIR)/nest/*.[ch])) \
		$(GENERATOR_COMMON) plugin/support/arena.c include/weft/arena.h
	$(call show,CC     ) $(GENERATOR_CC) $(filter %.c,$^) -o $@

$(LONG_BUILD)/nest-runtime.o: $(wildcard $(RANDOM_DIR)/nest/runtime.[ch]) $(GENERATOR_COMMON) \
		$(BUILD)/compiler.record
	$(call show,CC     ) $(GCC) $(GENERATOR_FLAGS) -r $(filter %.c,$^) -o $@

$(GEN_SPELLING): $(wildcard $(RANDOM_DIR)/spelling/*.[ch]) $(GENERATOR_COMMON)
	$(call show,CC     ) $(GENERATOR_CC) $(filter %.c,$^) -o $@

$(GEN_MAZE): $(RANDOM_DIR)/maze.c $(GENERATOR_COMMON)
	$(call show,CC     ) $(GENERATOR_CC) $(filter %.c,$^) -o $@

$(LONG_BUILD)/gen-loop: $(RANDOM_DIR)/loop.c $(RANDOM_DIR)/loop-runtime.h
$(GEN_CALLS): $(RANDOM_DIR)/calls.c
$(GEN_EDGES): $(RANDOM_DIR)/edges.c
$(LONG_BUILD)/gen-loop $(GEN_CALLS) $(GEN_EDGES): $(wildcard $(RANDOM_DIR)/grammar.[ch]) \
		$(GENERATOR_COMMON)
	$(call show,CC     ) $(GENERATOR_CC) $(filter %.c,$^) -o $@

$(LONG_BUILD)/loop-runtime.o: $(wildcard $(RANDOM_DIR)/loop-runtime.[ch]) $(GENERATOR_COMMON) \
		$(BUILD)/compiler.record
	$(call show,CC     ) $(GCC) $(GENERATOR_FLAGS) -r $(filter %.c,$^) -o $@

.PHONY: check-nests check-spellings check-edges check-mazes check-loops check-calls check-csmith \
	check-gcc-suite check-programs check-install check-bisect check-long check-sweep-quick \
	bench-cost bench-normalize bench-replace deps-long

deps-long:
	@$(LONG_ENV) sh scripts/deps binutils-source time

check-nests: $(GEN_NEST)
check-spellings: $(GEN_SPELLING)
check-edges: $(GEN_EDGES)
check-mazes: $(GEN_MAZE)
check-loops: $(GEN_LOOP)
check-calls: $(GEN_CALLS)
check-nests check-spellings check-edges check-mazes check-loops check-calls check-csmith: $(PLUGIN)
	@$(LONG_ENV) $(LONG)/sweep.sh $(@:check-%=%)

check-gcc-suite check-programs check-install: $(PLUGIN)
	@$(LONG_ENV) $(LONG)/$(@:check-%=%).sh

check-bisect: $(PLUGIN)
	@$(LONG_ENV) $(LONG)/bisect-test.sh

check-long: deps-long
	@$(MAKE) $(PLUGIN) $(GENERATORS)
	@set -e; export $(LONG_ENV) NO_SUMMARY=1; \
	$(LONG)/sweep.sh nests; \
	$(LONG)/sweep.sh spellings; \
	$(LONG)/sweep.sh edges; \
	$(LONG)/sweep.sh mazes; \
	$(LONG)/sweep.sh loops; \
	$(LONG)/sweep.sh calls; \
	$(LONG)/sweep.sh csmith; \
	$(LONG)/gcc-suite.sh; \
	$(LONG)/programs.sh; \
	$(LONG)/summarize.sh --every-pass nests spellings edges mazes loops calls csmith gcc-suite programs

check-sweep-quick: $(PLUGIN) $(GENERATORS)
	@set -e; export $(LONG_ENV) NO_SUMMARY=1 RESULTS='$(LONG_BUILD)/quick'; \
	COUNT=60 $(LONG)/sweep.sh nests; \
	COUNT=20 $(LONG)/sweep.sh spellings; \
	COUNT=12 $(LONG)/sweep.sh edges; \
	COUNT=30 $(LONG)/sweep.sh mazes; \
	COUNT=12 $(LONG)/sweep.sh loops; \
	COUNT=12 $(LONG)/sweep.sh calls; \
	COUNT=10 $(LONG)/sweep.sh csmith; \
	EVERY=80 $(LONG)/gcc-suite.sh; \
	PROGRAMS=zlib MODES=forced $(LONG)/programs.sh; \
	$(LONG)/bisect-test.sh; \
	$(LONG)/summarize.sh nests spellings edges mazes loops calls csmith gcc-suite programs bisect

$(LONG_BUILD)/times.so: $(LONG)/pass-times.cc $(BUILD)/compiler.record
	$(call show,CXX    ) $(CXX) $(cxx_flags) -fPIC -shared $< -o $@

bench-cost bench-normalize bench-replace: $(PLUGIN) $(LONG_BUILD)/times.so
	@$(LONG_ENV) $(LONG)/$(@:bench-%=%).sh
