/* Fluid files: the [fluid] section of an INI file. */
#ifndef ECF_IO_FLUID_FILE_H
#define ECF_IO_FLUID_FILE_H

#include "thermo/fluid.h"

/* Gives a fluid that has passed ecf_fluid_check. */
ecf_status ecf_fluid_file_read(const char *path, ecf_fluid *fluid, ecf_error *error);

/* A built-in fluid by name, or else a fluid file. An unknown name lists the known ones. */
ecf_status ecf_fluid_load(const char *name_or_path, ecf_fluid *fluid, ecf_error *error);

#endif
