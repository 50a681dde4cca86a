/* Test support: the files in data/meshes, or in the folder that $ECFLUX_TEST_MESHES names. */
#ifndef ECF_UNIT_MESHES_H
#define ECF_UNIT_MESHES_H

#include <glob.h>

const char *mesh_folder(void);

/* Those that a user would hand in, without the parts that they name. Free them with globfree. */
glob_t mesh_files(const char *folder);

#endif
