/* Loading the shared objects that ecflux_plugin.h describes. Messages do not name the file. */
#ifndef ECF_BASE_PLUGIN_H
#define ECF_BASE_PLUGIN_H

#include "ecflux.h"

/* A plug-in's path has a slash or ends in ".so", and no built-in name does. */
bool ecf_names_plugin(const char *name);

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

/* A gas or flux takes the name of its file, without the folder. */
const char *ecf_plugin_name(const char *path);

#endif
