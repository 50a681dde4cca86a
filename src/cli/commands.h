/* The commands of ecflux, one to a file. argv[0] is the command's name. */
#ifndef ECF_CLI_COMMANDS_H
#define ECF_CLI_COMMANDS_H

int ecf_cli_list(int argc, char **argv);
int ecf_cli_state(int argc, char **argv);
int ecf_cli_flux(int argc, char **argv);
int ecf_cli_exact(int argc, char **argv);
int ecf_cli_run(int argc, char **argv);

#endif
