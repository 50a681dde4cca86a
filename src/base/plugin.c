#include "base/plugin.h"

#include "base/error.h"
#include "ecflux_plugin.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SYMBOL_HINT                                                                                \
    "In C or C++ include ecflux_plugin.h and do not make it static; in Fortran give it bind(c)"

bool ecf_names_plugin(const char *name)
{
    const char *extension = strrchr(name, '.');
    return strchr(name, '/') || (extension && strcmp(extension, ".so") == 0);
}

const char *ecf_plugin_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* ---- The file -------------------------------------------------------------------------------- */

/* dlopen maps segments without looking at the file's size, and dies of SIGBUS on a truncated one.
 */
static ecf_status check_elf(FILE *file, size_t size, ecf_error *error)
{
    ElfW(Ehdr) header;
    if (fread(&header, sizeof header, 1, file) != 1 ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_type == ET_REL)
        return ECF_FAIL(error, ECF_INVALID,
                        "not a shared object; build one with: cc -shared -fPIC mine.c -o mine.so");
    if (header.e_phentsize != sizeof(ElfW(Phdr)))
        return ECF_FAIL(error, ECF_INVALID, "built for another kind of processor");

    bool whole = fseeko(file, (off_t)header.e_phoff, SEEK_SET) == 0;
    for (int i = 0; whole && i < header.e_phnum; i++) {
        ElfW(Phdr) segment;
        whole = fread(&segment, sizeof segment, 1, file) == 1 && segment.p_filesz <= size &&
                segment.p_offset <= size - segment.p_filesz;
    }
    return whole ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "the file is truncated; build it again");
}

static ecf_status check_file(const char *path, ecf_error *error)
{
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return ECF_FAIL(error, ECF_INVALID, "not a shared object, but a folder or a device");
    FILE *file = fopen(path, "rbe");
    if (!file)
        return ECF_FAIL(error, ECF_INVALID, "%s", strerror(errno));
    const ecf_status status = check_elf(file, (size_t)about.st_size, error);
    fclose(file);
    return status;
}

/* ---- The library ----------------------------------------------------------------------------- */

ecf_plugin_function *ecf_plugin_find(void *library, const char *symbol)
{
    ecf_plugin_function *function;
    void *address = dlsym(library, symbol);
    memcpy(&function, &address, sizeof function);
    return function;
}

static ecf_status check_version(void *library, ecf_error *error)
{
    int (*get_version)(void) = (int (*)(void))ecf_plugin_find(library, "ecf_plugin_version");
    if (!get_version)
        return ECF_FAIL(error, ECF_INVALID, "missing symbol ecf_plugin_version. " SYMBOL_HINT);
    const int version = get_version();
    if (version >= 1 && version <= ECF_PLUGIN_VERSION)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "it has interface version %d, but ecflux " ECF_VERSION " has version %d: "
                    "rebuild it against this release's ecflux_plugin.h",
                    version, ECF_PLUGIN_VERSION);
}

ecf_status ecf_plugin_open(const char *path, void **library, ecf_error *error)
{
    ECF_TRY(check_file(path, error));

    /* dlopen would search the system's folders for a bare name, and would take a relative path
     * for the file that it once opened by the same text from another folder. */
    char folder[PATH_MAX] = "", located[2 * PATH_MAX + 1];
    if (*path != '/' && !getcwd(folder, sizeof folder))
        return ECF_FAIL(error, ECF_INVALID, "cannot find the current folder: %s", strerror(errno));
    snprintf(located, sizeof located, "%s%s%s", folder, *folder ? "/" : "", path);
    *library = dlopen(located, RTLD_NOW | RTLD_LOCAL);
    if (!*library)
        return ECF_FAIL(error, ECF_INVALID, "cannot be loaded: %s", dlerror());

    const ecf_status status = check_version(*library, error);
    if (status != ECF_OK)
        ecf_plugin_close(*library);
    return status;
}

void ecf_plugin_close(void *library)
{
    dlclose(library);
}

ecf_status ecf_plugin_find_form(void *library, ecf_plugin_kind kind, ecf_plugin_function *forms[2],
                                ecf_error *error)
{
    static const struct {
        const char *noun, *option, *symbols[2];
    } kinds[] = {
        [ECF_PLUGIN_GAS] = {"gas", "--eos", {"ecf_plugin_helmholtz", "ecf_plugin_properties"}},
        [ECF_PLUGIN_FLUX] = {"flux", "--flux", {"ecf_plugin_means", "ecf_plugin_flux"}},
    };
    const char *const *symbols = kinds[kind].symbols;
    forms[0] = ecf_plugin_find(library, symbols[0]);
    forms[1] = ecf_plugin_find(library, symbols[1]);
    if (forms[0] && forms[1])
        return ECF_FAIL(error, ECF_INVALID, "it defines both %s and %s; keep one", symbols[0],
                        symbols[1]);
    if (forms[0] || forms[1])
        return ECF_OK;

    ecf_error_set(error, "missing symbol: a %s defines %s or %s. ", kinds[kind].noun, symbols[0],
                  symbols[1]);
    const ecf_plugin_kind other = kind == ECF_PLUGIN_GAS ? ECF_PLUGIN_FLUX : ECF_PLUGIN_GAS;
    if (ecf_plugin_find(library, kinds[other].symbols[0]) ||
        ecf_plugin_find(library, kinds[other].symbols[1]))
        ecf_error_append(error, "This one is a %s: give it to %s", kinds[other].noun,
                         kinds[other].option);
    else
        ecf_error_append(error, SYMBOL_HINT);
    return ECF_INVALID;
}
