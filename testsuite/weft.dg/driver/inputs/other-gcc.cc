/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Usage: other-gcc PLUGIN VERSION
   Loads a plugin the way GCC does, as a GCC of another version that has next to none of the
   symbols the plugin was linked against. */
#include <cstdarg>
#include <cstdio>
#include <dlfcn.h>
#include <string>

struct plugin_gcc_version {
    const char *basever, *datestamp, *devphase, *revision, *configuration_arguments;
};

extern "C" bool plugin_default_version_check(plugin_gcc_version *running, plugin_gcc_version *built)
{
    return std::string(running->configuration_arguments) == built->configuration_arguments;
}

void error(const char *format, ...)
{
    std::string plain = format;
    for (const char *quote : {"%<", "%>"})
        for (size_t at; (at = plain.find(quote)) != std::string::npos;)
            plain.replace(at, 2, "'");
    va_list arguments;
    va_start(arguments, format);
    std::vprintf(plain.c_str(), arguments);
    va_end(arguments);
}

int main(int argc, char **argv)
{
    void *plugin = argc == 3 ? dlopen(argv[1], RTLD_NOW | RTLD_GLOBAL) : nullptr;
    if (!plugin) {
        std::printf("cannot load the plugin: %s\n", dlerror());
        return 2;
    }
    plugin_gcc_version version = {argv[2], "20990101", "", "", "--another-configuration"};
    using entry = int (*)(void *, plugin_gcc_version *);
    return reinterpret_cast<entry>(dlsym(plugin, "plugin_init"))(nullptr, &version);
}
