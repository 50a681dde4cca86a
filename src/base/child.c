/* By fork, because posix_spawn cannot set the processors, nor the folder before glibc 2.29. */
#include "base/child.h"

#include "base/processors.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A copy that none of the three standard streams can replace. */
static int set_aside(int descriptor)
{
    return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

static bool redirect(const ecf_child *child)
{
    const int input = set_aside(child->input ? child->input : open("/dev/null", O_CLOEXEC));
    const int output = child->output ? set_aside(child->output) : 0;
    const int errors = child->errors ? set_aside(child->errors) : 0;
    return dup2(input, STDIN_FILENO) >= 0 && (!output || dup2(output, STDOUT_FILENO) >= 0) &&
           (!errors || dup2(errors, STDERR_FILENO) >= 0);
}

/* Another thread may have held a lock at the fork, so this makes system calls alone. */
static _Noreturn void become(const ecf_child *child, const char *program,
                             const cpu_set_t *processors, int report)
{
    report = set_aside(report);
    ecf_bind_thread(processors);
    if (child->own_group)
        setpgid(0, 0);
    if (redirect(child) && (!child->folder || chdir(child->folder) == 0))
        execvpe(program, (char *const *)child->arguments,
                child->environment ? (char *const *)child->environment : environ);
    const int cause = errno;
    _exit(write(report, &cause, sizeof cause) < 0 ? 126 : 127);
}

/* A successful exec closes the pipe with nothing in it. */
static int read_cause(int report)
{
    int cause = 0;
    while (read(report, &cause, sizeof cause) < 0 && errno == EINTR)
        continue;
    return cause;
}

int ecf_child_start(const ecf_child *child, pid_t *pid)
{
    *pid = 0;
    char absolute[PATH_MAX];
    const char *program = child->arguments[0];
    if (child->folder && program[0] != '/' && strchr(program, '/'))
        program = realpath(program, absolute);
    int ends[2];
    if (!program || pipe2(ends, O_CLOEXEC) != 0)
        return errno;

    const cpu_set_t processors = ecf_allowed_processors();
    const pid_t started = fork();
    if (started == 0)
        become(child, program, &processors, ends[1]);
    int cause = errno;
    close(ends[1]);
    if (started > 0)
        cause = read_cause(ends[0]);
    close(ends[0]);
    if (cause == 0)
        *pid = started;
    else if (started > 0)
        ecf_child_wait(started);
    return cause;
}

int ecf_child_wait(pid_t pid)
{
    int status;
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            return -1;
    return status;
}
