#include "reports/gnuplot.h"

#include "base/child.h"
#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Octal escapes are decoded after backticks and @macros are expanded, so they bring in neither.
 * After a leading zero gnuplot reads three more digits. */
static void print_string(FILE *script, const char *text, bool is_format)
{
    fputc('"', script);
    for (; text && *text; text++) {
        if (strchr("\"'`@\\#$", *text) || (unsigned char)*text < ' ')
            fprintf(script, "\\0%03o", (unsigned)*text);
        else if (*text == '%' && is_format)
            fputs("%%", script);
        else
            fputc(*text, script);
    }
    fputc('"', script);
}

void ecf_gnuplot_print_text(FILE *script, const char *text)
{
    print_string(script, text, false);
}

void ecf_gnuplot_print_format(FILE *script, const char *text)
{
    print_string(script, text, true);
}

/* Reads to the end. An error comes last, after any warnings and an echo of the command. */
static void read_last_line(FILE *stream, char *last, size_t size)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stream) >= 0) {
        line[strcspn(line, "\n")] = '\0';
        const char *const text = line + strspn(line, " \t");
        if (*text)
            snprintf(last, size, "%s", text);
    }
    free(line);
}

static ecf_status wait_for(pid_t child, const char *script, const char *said, ecf_error *error)
{
    const int status = ecf_child_wait(child);
    if (status < 0)
        return ECF_FAIL(error, ECF_IO, "cannot wait for gnuplot: %s", strerror(errno));
    if (WIFSIGNALED(status))
        return ECF_FAIL(error, ECF_IO, "gnuplot was ended by a signal (%s) while running %s",
                        strsignal(WTERMSIG(status)), script);
    if (WEXITSTATUS(status) != 0)
        return ECF_FAIL(error, ECF_IO, "gnuplot failed on %s with status %d: %s", script,
                        WEXITSTATUS(status), said);
    return ECF_OK;
}

ecf_status ecf_gnuplot_run(const char *folder, const char *script, ecf_error *error)
{
    const char *const chosen = getenv("ECFLUX_GNUPLOT");
    const char *const program = chosen && *chosen ? chosen : "gnuplot";
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return ECF_FAIL(error, ECF_IO, "cannot make a pipe to gnuplot: %s", strerror(errno));
    pid_t child = 0;
    const char *const arguments[] = {program, "--default-settings", script, NULL};
    const int cause = ecf_child_start(
        &(ecf_child){
            .arguments = arguments, .folder = folder, .output = ends[1], .errors = ends[1]},
        &child);
    close(ends[1]);

    char said[400] = "it gave no reason";
    FILE *const output = fdopen(ends[0], "r");
    if (output) {
        read_last_line(output, said, sizeof said);
        fclose(output);
    } else {
        close(ends[0]);
    }
    if (cause != 0)
        return ECF_FAIL(error, ECF_IO,
                        "cannot run '%s' to draw the figures: %s. Install gnuplot (on Debian, the "
                        "package gnuplot-nox), or name it in ECFLUX_GNUPLOT",
                        program, strerror(cause));
    return wait_for(child, script, said, error);
}
