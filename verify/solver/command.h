/* ecflux-verify solver */
#ifndef ECF_VERIFY_SOLVER_COMMAND_H
#define ECF_VERIFY_SOLVER_COMMAND_H

int ecf_solver_command(int argc, char **argv);

#endif
