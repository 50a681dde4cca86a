/* Loading the shared objects that ecflux_plugin.h describes. */
#ifndef ECF_IO_PLUGIN_H
#define ECF_IO_PLUGIN_H

#include "thermo/fluid.h"

/* A plug-in's path has a slash or ends in ".so", and no built-in name does. */
bool ecf_names_plugin(const char *name);

/* The gas or flux takes the name of the file, without its folder. */
ecf_status ecf_plugin_gas_create(const char *path, const ecf_fluid *fluid, double energy_offset,
                                 ecf_gas **gas, ecf_error *error);
ecf_status ecf_plugin_flux_create(const char *path, ecf_flux **flux, ecf_error *error);

/* ---- For the two functions above. Messages do not name the file. ----------------------------- */

typedef void ecf_plugin_function(void);

/* Opens a plug-in whose version this release reads. */
ecf_status ecf_plugin_open(const char *path, void **library, ecf_error *error);
void ecf_plugin_close(void *library);

/* NULL if the plug-in does not define it. */
ecf_plugin_function *ecf_plugin_find(void *library, const char *symbol);

typedef enum {
    ECF_PLUGIN_GAS,
    ECF_PLUGIN_FLUX
} ecf_plugin_kind;

/* The two forms of a gas or a flux, in the header's order, of which exactly one must be defined. */
ecf_status ecf_plugin_find_form(void *library, ecf_plugin_kind kind, ecf_plugin_function *forms[2],
                                ecf_error *error);

const char *ecf_plugin_name(const char *path);

#endif
