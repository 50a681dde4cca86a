/* The subcommands of ecflux-verify that run studies. argv[0] is the subcommand's name. */
#ifndef ECF_STUDIES_COMMANDS_H
#define ECF_STUDIES_COMMANDS_H

int ecf_report_command(int argc, char **argv);
int ecf_converge_command(int argc, char **argv);
int ecf_compare_command(int argc, char **argv);

#endif
