/* ecflux-verify order: the order of convergence in a table from any solver. */
#ifndef ECF_VERIFY_ORDER_COMMAND_H
#define ECF_VERIFY_ORDER_COMMAND_H

int ecf_order_command(int argc, char **argv);

#endif
