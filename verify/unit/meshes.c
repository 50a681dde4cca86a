#include "verify/unit/meshes.h"

#include <stdio.h>
#include <stdlib.h>

const char *mesh_folder(void)
{
    const char *const chosen = getenv("ECFLUX_TEST_MESHES");
    return chosen ? chosen : "verify/unit/data/meshes";
}

glob_t mesh_files(const char *folder)
{
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/*.{vt?,pvt?,dat,xmf,xdmf}", folder);
    glob_t files = {0};
    glob(pattern, GLOB_BRACE, NULL, &files);
    return files;
}
