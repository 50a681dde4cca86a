#include "verify/solver/process.h"

#include "base/child.h"
#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const double seconds_to_end = 2; /* between SIGTERM and SIGKILL, for mpirun to clean up */

/* It is not reaped, so that its number stays that of its group. */
static bool ends_within(pid_t pid, double seconds, const atomic_int *stop)
{
    const double start = omp_get_wtime();
    for (long pause = 200000;; pause += pause < 20000000 ? pause / 8 : 0) {
        siginfo_t info = {0};
        if ((waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 && errno != EINTR) ||
            info.si_pid == pid)
            return true;
        if (omp_get_wtime() - start > seconds || (stop && atomic_load(stop)))
            return false;
        nanosleep(&(struct timespec){.tv_nsec = pause}, NULL);
    }
}

/* Gives the leader's exit status. The leader may be a script, which dies at once, while an mpirun
 * that it started still needs its time. The group keeps its number as long as it has a member. */
static int end_group(pid_t pid)
{
    const double deadline = omp_get_wtime() + seconds_to_end;
    kill(-pid, SIGTERM);
    if (!ends_within(pid, seconds_to_end, NULL))
        kill(-pid, SIGKILL);
    const int status = ecf_child_wait(pid);
    while (kill(-pid, 0) == 0) {
        if (omp_get_wtime() > deadline) {
            kill(-pid, SIGKILL);
            break;
        }
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    return status;
}

static ecf_status await(const ecf_outside *outside, pid_t pid, ecf_error *error)
{
    const bool ended = ends_within(pid, outside->time_limit, outside->stop);
    const int status = end_group(pid);
    if (!ended && atomic_load(outside->stop))
        return ECF_FAIL(error, ECF_BREAKDOWN, "the run was interrupted");
    if (!ended)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the command was stopped at the --time-limit of %g s",
                        outside->time_limit);
    if (status < 0)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the command's exit status was lost");
    if (WIFSIGNALED(status))
        return ECF_FAIL(error, ECF_BREAKDOWN, "the command was ended by signal %d",
                        WTERMSIG(status));
    if (WEXITSTATUS(status) != 0)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the command exited with status %d",
                        WEXITSTATUS(status));
    return ECF_OK;
}

static int start(const ecf_outside *outside, const char *folder, int output, pid_t *pid)
{
    const size_t length = (size_t)outside->command_length;
    const char **const words = calloc(length + 2, sizeof *words);
    if (!words)
        return ENOMEM;
    for (size_t i = 0; i < length; i++)
        words[i] = outside->command[i];
    words[length] = folder;
    const int cause = ecf_child_start(
        &(ecf_child){.arguments = words, .output = output, .errors = output, .own_group = true},
        pid);
    free((void *)words);
    return cause;
}

ecf_status ecf_outside_run(const ecf_outside *outside, const char *folder, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder, "output.txt", error));
    const int output = open(path.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (output < 0)
        return ecf_fail_file(error, "write", path.text, errno);
    pid_t pid = 0;
    const int cause = start(outside, folder, output, &pid);
    close(output);
    if (!cause)
        return await(outside, pid, error);
    ecf_fail_file(error, "start", outside->command[0], cause);
    return ECF_BREAKDOWN;
}

void ecf_outside_print_command(const ecf_outside *outside, FILE *stream)
{
    for (int i = 0; i < outside->command_length; i++) {
        fputc(' ', stream);
        ecf_shell_quote(stream, outside->command[i]);
    }
}
