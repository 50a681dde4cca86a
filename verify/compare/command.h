/* `ecflux-verify compare`. argv[0] is the subcommand's name. */
#ifndef ECF_COMPARE_COMMAND_H
#define ECF_COMPARE_COMMAND_H

int ecf_compare_command(int argc, char **argv);

#endif
