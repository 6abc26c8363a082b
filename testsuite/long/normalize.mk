# SPDX-License-Identifier: GPL-3.0-or-later
# What normalization costs on real code.  See normalize.sh.

.PHONY: bench-normalize
bench-normalize: $(PLUGIN) $(BUILD)/long/times.so
	@$(LONG_ENV) $(LONG)/normalize.sh
