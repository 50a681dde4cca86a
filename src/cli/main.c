#include "cli/commands.h"
#include "cli/options.h"

#include <signal.h>

static const ecf_subcommand commands[] = {
    {"list", "List the cases, fluids, equations of state and fluxes.", ecf_cli_list},
    {"state", "Find the state of a gas from two of its properties.", ecf_cli_state},
    {"flux", "Evaluate a two-point flux between two states.", ecf_cli_flux},
    {"exact", "Write the initial state or exact solution of a case, and its source.",
     ecf_cli_exact},
    {"run", "Run a case or a case file.", ecf_cli_run},
    {0},
};

int main(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux",
        .summary = "Solve the compressible Euler equations for any gas, conserving entropy.",
        .description = "All units are SI, per unit mass. Results go to standard output, and "
                       "progress and messages to standard error.",
        .examples = "ecflux list\n"
                    "ecflux state --fluid carbon-dioxide --p 8e6 --T 310\n"
                    "ecflux flux --flux ec --left 300,10,150 --right 330,12,151\n"
                    "ecflux run density-wave --eos vdw --end-time 0.01\n",
        .subcommands = commands,
    };
    signal(SIGXFSZ, SIG_IGN); /* a limit on the size of files becomes a write error */
    return ecf_command_main(&command, argc, argv);
}
