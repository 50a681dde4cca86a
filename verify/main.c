/* ecflux-verify: the gates, and the commands that study convergence and compare fluxes. */
#include "verify/compare/command.h"
#include "verify/converge/command.h"
#include "verify/fields/command.h"
#include "verify/gates/groups.h"
#include "verify/order/command.h"
#include "verify/report/command.h"
#include "verify/runner/command.h"
#include "verify/solver/command.h"

#include <errno.h>
#include <signal.h>

static const ecf_subcommand subcommands[] = {
    {"converge", "Measure the order of convergence of your own case.", ecf_converge_command},
    {"compare", "Run your own case with several fluxes, and plot them.", ecf_compare_command},
    {"report", "Reproduce the paper, and compare and rank the fluxes.", ecf_report_command},
    {"order", "Find the order of convergence in a table from any solver.", ecf_order_command},
    {"fields", "Judge the fields that any solver wrote against an exact solution.",
     ecf_fields_command},
    {"solver", "Verify a whole solver, in any language, by running it.", ecf_solver_command},
    {0},
};

static int run(const ecf_arguments *arguments)
{
    return ecf_run_gates(ecf_gate_groups, program_invocation_name, arguments);
}

/* A file past its size limit then gives a write error, which is reported. SIG_IGN would do that
 * too, but a user's solver would inherit it. */
static void survive(int signal_number)
{
    (void)signal_number;
}

int main(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux-verify",
        .summary = "Verify the solver, or your own flux or gas, against mathematics and "
                   "independent values.",
        .description =
            "With no command, runs the gates. A gate is checked once for each of its gases, "
            "fluxes and variants, and each check gets a verdict: pass, fail, or known limit. A "
            "known limit is a flaw of the method, and fails if it stops reproducing. It prints a "
            "line for each group of gates, and every failure in full.\n"
            "The exit status is 1 if any check fails, and the command that reruns it is printed.",
        .examples = "# every gate, with a report\n"
                    "ecflux-verify --out reports/out\n"
                    "# the convergence gates at order 8\n"
                    "ecflux-verify --only 'convergence/*/order-8'\n"
                    "# your own flux, gas and transport law\n"
                    "ecflux-verify --flux ./mine.so\n"
                    "ecflux-verify --eos ./mine.so\n"
                    "ecflux-verify --transport ./mine.so\n",
        .options = ecf_gate_options,
        .subcommands = subcommands,
        .run = run,
    };
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = survive}, NULL);
    return ecf_command_main(&command, argc, argv);
}
