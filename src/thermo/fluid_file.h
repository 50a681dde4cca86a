/* Fluid files: the [fluid] section of an INI file, or one of CoolProp's. */
#ifndef ECF_THERMO_FLUID_FILE_H
#define ECF_THERMO_FLUID_FILE_H

#include "text/ini.h"
#include "thermo/fluid.h"

#include <jansson.h>

/* Gives a fluid that has passed ecf_fluid_check. */
ecf_status ecf_fluid_file_read(const char *path, ecf_fluid *fluid, ecf_error *error);

/* A built-in fluid by name, or else a fluid file. An unknown name lists the known ones. */
ecf_status ecf_fluid_load(const char *name_or_path, ecf_fluid *fluid, ecf_error *error);

/* Whether `path` holds a fluid that goes before the built-in one of this name. So a user's file
 * named "water" keeps its meaning, though the first release had two names only. */
bool ecf_fluid_file_hides(const char *name, const char *path);

/* From the entries of one section, as a case file holds them. */
ecf_status ecf_fluid_from_ini(const ecf_ini *ini, ecf_ini_section section, ecf_fluid *fluid,
                              ecf_error *error);
bool ecf_is_fluid_key(const char *name);

/* The keys that are given, as a [fluid] section that reads back exactly, or as a new object. */
void ecf_fluid_write(FILE *stream, const ecf_fluid *fluid);
json_t *ecf_fluid_json(const ecf_fluid *fluid);

/* Whether all but the names are equal. */
bool ecf_fluids_agree(const ecf_fluid *first, const ecf_fluid *second);

#endif
