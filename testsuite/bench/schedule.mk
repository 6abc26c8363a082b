# SPDX-License-Identifier: GPL-3.0-or-later
# The kernels' inner loops on in-order cores, as llvm-mca simulates them; see docs/schedule.md.

SCHEDULE_GCC = aarch64-linux-gnu-gcc-12
SCHEDULE_CPUS = cortex-a53 cortex-a55
SCHEDULE_FLAGS = -O2
LLVM_MCA = llvm-mca-14

schedule_build = $(if $(filter $(SCHEDULE_GCC),$(GCC)),$(BUILD),$(BUILD)/aarch64)

.PHONY: bench-schedule
bench-schedule:
	@command -v $(LLVM_MCA) >/dev/null && command -v $(SCHEDULE_GCC) >/dev/null || \
		$(MAKE) GCC=$(SCHEDULE_GCC) WEFT_DEPS=llvm-14 deps
	@$(MAKE) GCC=$(SCHEDULE_GCC) BUILD=$(schedule_build) >&2
	@for cpu in $(SCHEDULE_CPUS); do \
		sh $(bench_src)/simulate.sh $(bench_out)/schedule/$$cpu '$(LLVM_MCA)' $$cpu \
			'$(SCHEDULE_GCC) $(SCHEDULE_FLAGS)' \
			'-fplugin=$(abspath $(schedule_build))/weft.so $(WEFT_FLAGS)' \
			$(bench_kernels:%=$(bench_src)/kernels/%.c) || exit; \
	done
