# SPDX-License-Identifier: GPL-3.0-or-later
#
#   make install    the plugin into $(GCC)'s own folder, and the rest under PREFIX
#   make uninstall  remove them; what the plugins of other compilers share stays with the last
#   make dist       $(BUILD)/weft-VERSION.tar.gz
#   make deb        $(BUILD)/weft-gcc-12_VERSION_ARCHITECTURE.deb, for just this build of $(GCC)

DESTDIR =
PREFIX = /usr/local
PLUGINDIR = $(shell $(GCC) -print-file-name=plugin)

version := $(shell sed -n 's/^.define WEFT_VERSION "\(.*\)"$$/\1/p' include/weft/host.h)

.PHONY: install uninstall dist deb

# The folders reach the scripts through the environment, where no character is special.
install uninstall: export WEFT_DESTDIR = $(DESTDIR)
install uninstall: export WEFT_PREFIX = $(PREFIX)
install uninstall: export WEFT_PLUGINDIR = $(PLUGINDIR)

install: $(own_plugin) $(TUNER)
	@sh packaging/install.sh install $^

uninstall:
	@sh packaging/install.sh uninstall

dist:
	@sh packaging/dist.sh $(BUILD) weft-$(version)

deb: $(own_plugin) $(TUNER)
	@sh packaging/deb.sh $(BUILD) $(version) '$(GCC)' $^
