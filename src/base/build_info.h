/* How this copy was built. The Makefile generates the definitions. */
#ifndef ECF_BASE_BUILD_INFO_H
#define ECF_BASE_BUILD_INFO_H

#include <stdbool.h>

typedef struct {
    const char *commit; /* "unknown" outside a checkout or a release tarball */
    bool dirty;
    const char *compiler, *flags;
} ecf_build_info;

extern const ecf_build_info ecf_build;

#endif
