# SPDX-License-Identifier: GPL-3.0-or-later
# The naive matrix product against one thread of OpenBLAS.

BLAS_SIZES = 500 1024 1201 3000

# OpenBLAS takes an old kernel for a processor that is newer than itself, so the best one is named.
blas_has = $(shell $(GCC) -march=native -dM -E -x c /dev/null 2>/dev/null | grep -w __$1__)
BLAS_CORE = $(if $(call blas_has,AVX512VL),SkylakeX,$(if $(call blas_has,AVX2),Haswell))

# Both sides may fuse multiplications and additions.
.PHONY: bench-blas
bench-blas: $(PLUGIN)
	@$(GCC) -print-file-name=libopenblas.so | grep -q / || $(MAKE) WEFT_DEPS=libopenblas-serial-dev deps
	@mkdir -p $(bench_out)
	@$(GCC) $(BENCH_FLAGS) $(bench_flags_weft) -c $(bench_src)/blas/products.c -o $(bench_out)/products.o
	@$(GCC) $(bench_warnings) -O2 $(bench_src)/blas/time-products.c $(bench_out)/products.o \
		$(bench_common) -o $(bench_out)/time-products -lopenblas -ldl -lm
	@OPENBLAS_NUM_THREADS=1 $(addprefix OPENBLAS_CORETYPE=,$(BLAS_CORE)) \
		$(bench_out)/time-products '$(EFFORT)' $(BLAS_SIZES)
