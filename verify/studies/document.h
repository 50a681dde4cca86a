/* What report, converge and compare share: plan the runs, take them, write a page and its JSON. */
#ifndef ECF_STUDIES_DOCUMENT_H
#define ECF_STUDIES_DOCUMENT_H

#include "cli/options.h"
#include "verify/studies/plots.h"

typedef struct {
    const char *name; /* of NAME.json, and of its format "ecflux-NAME" */
    const char *title, *subtitle;
    const char *folder; /* NULL to write no file */
    int jobs;
    bool allow_stale;

    /* Called to plan and again to draw, as results.h tells; the page and the JSON object may be
     * NULL. Returns the exit status that the results deserve. */
    int (*write)(const void *context, ecf_results *results, ecf_page *page, json_t *json);
    const void *context;

    void (*print)(const json_t *json); /* to standard output, unless under --json */
} ecf_document;

/* Returns the exit status. SIGINT and SIGTERM stop it, and the runs that are done stay. */
int ecf_document_make(const ecf_arguments *arguments, const ecf_document *document);

/* The case of the first operand under the command line, less what belongs to a single run. */
ecf_status ecf_document_case(const ecf_arguments *arguments, ecf_settings *settings,
                             ecf_error *error);

/* Sets the flux, and drops the settings of ec for any other. */
ecf_status ecf_document_set_flux(ecf_settings *settings, const char *flux, ecf_error *error);

/* As ecf_option_split, with `otherwise` (ending in NULL) if absent, and refusing a repeated item.
 */
ecf_status ecf_document_list(const ecf_arguments *arguments, const char *name,
                             const char *const *otherwise, ecf_option_list *list, ecf_error *error);

/* Likewise for --flux. Refuses a setting of ec on the command line if ec is not among them. */
ecf_status ecf_document_fluxes(const ecf_arguments *arguments, const char *const *otherwise,
                               ecf_option_list *list, ecf_error *error);

/* A section and a JSON member with every setting of one run. */
void ecf_document_settings(ecf_page *page, json_t *json, const ecf_result *first_run);

/* As ecf_command_main. While it runs, the second gives the command as typed, for captions. */
int ecf_document_main(const ecf_command *command, int argc, char **argv);
const char *ecf_document_command(void);

#endif
