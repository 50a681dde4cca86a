/* `ecflux-verify converge`. argv[0] is the subcommand's name. */
#ifndef ECF_CONVERGE_COMMAND_H
#define ECF_CONVERGE_COMMAND_H

int ecf_converge_command(int argc, char **argv);

#endif
