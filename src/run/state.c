#include "run/state.h"

#include "mpi/collective.h"

#include <stdarg.h>

void ecf_run_notice(const ecf_run_state *run, const char *format, ...)
{
    if (!run->hooks.notice || !ecf_team_leads(run->team))
        return;
    char message[sizeof(ecf_string)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    run->hooks.notice(run->hooks.context, message);
}
