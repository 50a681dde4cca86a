/* ecflux-verify fields */
#ifndef ECF_VERIFY_FIELDS_COMMAND_H
#define ECF_VERIFY_FIELDS_COMMAND_H

int ecf_fields_command(int argc, char **argv);

#endif
