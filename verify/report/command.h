/* `ecflux-verify report`. argv[0] is the subcommand's name. */
#ifndef ECF_REPORT_COMMAND_H
#define ECF_REPORT_COMMAND_H

int ecf_report_command(int argc, char **argv);

#endif
