/* The text of --help. mk/man.sh makes the man pages from it, and relies on its layout. */
#ifndef ECF_CLI_HELP_H
#define ECF_CLI_HELP_H

#include "cli/options.h"
#include "settings/keys.h"

void ecf_help_print(const ecf_command *command);

/* The command's own option of that name, or NULL. */
const ecf_option *ecf_command_option(const ecf_command *command, const char *name);

/* Whether a key of the settings is an option of the command. */
bool ecf_command_takes(const ecf_command *command, const ecf_key *key);

/* One row of a list: the term, and beside it the text, wrapped. */
void ecf_help_row(const char *term, const char *text);

#endif
