# SPDX-License-Identifier: GPL-3.0-or-later
# Weft's passes in the place of GCC's own, on real programs.  See replace.sh.

$(BUILD)/long/times.so: testsuite/long/pass-times.cc $(BUILD)/compiler.record
	$(call show,CXX    ) $(CXX) $(cxx_flags) -fPIC -shared $< -o $@

.PHONY: bench-replace
bench-replace: $(PLUGIN) $(BUILD)/long/times.so
	@$(LONG_ENV) $(LONG)/replace.sh
