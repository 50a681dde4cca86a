#include "bench/timing/worker.h"

#include "base/child.h"
#include "bench/timing/protocol.h"
#include "text/files.h"
#include "text/json.h"

#include <errno.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* With the socket as its standard input and output. Returns an errno. */
static int spawn_server(ecf_worker *worker, const ecf_bench_plugins *plugins, int socket)
{
    ecf_path file; /* a bare name is a file here, and not a command on the PATH */
    if (ecf_path_join(&file, strchr(worker->program, '/') ? "" : ".", worker->program, NULL) !=
        ECF_OK)
        return ENAMETOOLONG;
    const char *arguments[7] = {file.text, "serve"};
    size_t count = 2;
    if (plugins->flux) {
        arguments[count++] = "--flux";
        arguments[count++] = plugins->flux;
    }
    if (plugins->eos) {
        arguments[count++] = "--eos";
        arguments[count++] = plugins->eos;
    }
    const ecf_child child = {.arguments = arguments, .input = socket, .output = socket};
    return ecf_child_start(&child, &worker->pid);
}

static ecf_status read_greeting(ecf_worker *worker, ecf_error *error)
{
    const bool answered = ecf_worker_wait(worker, NULL) == ECF_OK;
    const double protocol = ecf_json_get_number(worker->answer, "protocol");
    if (!answered || isnan(protocol))
        return ECF_FAIL(error, ECF_INVALID, "'%s' does not answer as an ecflux-bench does",
                        worker->program);
    if (protocol != ECF_BENCH_PROTOCOL)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' speaks protocol %g, and this build only %d: run the newer of the two",
                        worker->program, protocol, ECF_BENCH_PROTOCOL);
    worker->greeting = json_incref(worker->answer);
    return ECF_OK;
}

ecf_status ecf_worker_start(ecf_worker *worker, const char *program,
                            const ecf_bench_plugins *plugins, ecf_error *error)
{
    *worker = (ecf_worker){.program = program};
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return ECF_FAIL(error, ECF_IO, "cannot start a worker: %s", strerror(errno));
    const int cause = spawn_server(worker, plugins, sockets[1]);
    close(sockets[1]);
    worker->channel = fdopen(sockets[0], "r");
    if (!worker->channel) {
        close(sockets[0]);
        return ECF_FAIL_MEMORY(error);
    }
    if (cause)
        return ECF_FAIL(error, ECF_INVALID, "cannot run '%s': %s", program, strerror(cause));
    return read_greeting(worker, error);
}

/* Closes the worker's input, which ends it, and gives its wait status. */
static int finish(ecf_worker *worker)
{
    int status = 0;
    if (worker->channel)
        fclose(worker->channel);
    if (worker->pid > 0)
        status = ecf_child_wait(worker->pid);
    worker->channel = NULL;
    worker->pid = 0;
    return status;
}

void ecf_worker_stop(ecf_worker *worker)
{
    if (worker->pid > 0 && !worker->greeting)
        kill(worker->pid, SIGKILL); /* not one of ours, so it may never end by itself */
    finish(worker);
    json_decref(worker->greeting);
    json_decref(worker->answer);
    *worker = (ecf_worker){0};
}

/* A worker that has died is noticed when its answer is read. */
static void ask(const ecf_worker *worker, const char *request, const char *operand)
{
    char line[256];
    snprintf(line, sizeof line, "%s%s\n", request, operand);
    (void)send(fileno(worker->channel), line, strlen(line), MSG_NOSIGNAL);
}

void ecf_worker_ask_open(ecf_worker *worker, const char *name)
{
    worker->benchmark = name;
    ask(worker, "open ", name);
}

void ecf_worker_ask_check(ecf_worker *worker)
{
    ask(worker, "check", "");
}

bool ecf_worker_said(const ecf_worker *worker, const char *status)
{
    return strcmp(ecf_json_get_text(worker->answer, "status"), status) == 0;
}

static ecf_status fail_ended(ecf_worker *worker, ecf_error *error)
{
    const int status = finish(worker);
    if (WIFSIGNALED(status))
        return ECF_FAIL(error, ECF_BREAKDOWN, "%s: its process was ended by a signal (%s)",
                        worker->benchmark, strsignal(WTERMSIG(status)));
    return ECF_FAIL(error, ECF_BREAKDOWN, "%s: its process ended with status %d", worker->benchmark,
                    WEXITSTATUS(status));
}

ecf_status ecf_worker_wait(ecf_worker *worker, ecf_error *error)
{
    json_decref(worker->answer);
    worker->answer = NULL;
    char line[16384];
    if (!fgets(line, sizeof line, worker->channel))
        return worker->greeting ? fail_ended(worker, error) : ECF_INVALID;
    worker->answer = json_loads(line, 0, NULL);
    if (!json_is_object(worker->answer))
        return ECF_FAIL(error, ECF_BREAKDOWN, "'%s' gave an answer that is not a JSON object",
                        worker->program);
    if (json_object_get(worker->answer, "error")) {
        const bool invalid =
            ecf_worker_said(worker, "invalid") || ecf_worker_said(worker, "unknown");
        return ECF_FAIL(error, invalid ? ECF_INVALID : ECF_BREAKDOWN, "%s: %s",
                        worker->benchmark ? worker->benchmark : worker->program,
                        ecf_json_get_text(worker->answer, "error"));
    }
    const json_t *const threads = json_object_get(worker->answer, "threads");
    if (threads)
        worker->threads = (int)json_integer_value(threads);
    return ECF_OK;
}

json_t *ecf_worker_check_result(const ecf_worker *worker)
{
    json_t *const result = json_copy(worker->answer);
    const bool passed =
        ecf_json_get_number(result, "difference") <= ecf_json_get_number(result, "limit");
    json_object_set_new(result, "passed", json_boolean(passed));
    return result;
}

/* Cores differ in speed from moment to moment, so single threads are compared on one core. Without
 * the right to set this the samples are only noisier. */
static ecf_status sample_on(ecf_worker *worker, int core, double *ns, ecf_error *error)
{
    cpu_set_t usual, one;
    const bool pin = worker->threads == 1 && core >= 0 && core < CPU_SETSIZE &&
                     sched_getaffinity(worker->pid, sizeof usual, &usual) == 0;
    if (pin) {
        CPU_ZERO(&one);
        CPU_SET((size_t)core, &one);
        (void)sched_setaffinity(worker->pid, sizeof one, &one);
    }
    ask(worker, "time", "");
    ECF_TRY(ecf_worker_wait(worker, error));
    if (pin)
        (void)sched_setaffinity(worker->pid, sizeof usual, &usual);
    *ns = ecf_json_get_number(worker->answer, "ns");
    return *ns > 0 ? ECF_OK
                   : ECF_FAIL(error, ECF_BREAKDOWN, "%s: '%s' gave no time", worker->benchmark,
                              worker->program);
}

ecf_status ecf_workers_sample(ecf_worker *workers, size_t count, size_t rounds, ecf_error *error)
{
    const size_t process = count > 0 ? workers[0].samples->processes : 0;
    const int core = sched_getcpu();
    for (size_t round = 0; round < rounds; round++)
        for (size_t turn = 0; turn < count; turn++) {
            ecf_worker *const worker = &workers[process % 2 ? count - 1 - turn : turn];
            ecf_samples *const samples = worker->samples;
            ECF_TRY(sample_on(worker, core, &samples->ns[samples->processes][round], error));
            if (worker->probes)
                worker->probes->ns[samples->processes][round] =
                    ecf_json_get_number(worker->answer, "probe");
        }
    for (size_t i = 0; i < count; i++) {
        workers[i].samples->processes++;
        workers[i].samples->rounds = rounds;
        if (workers[i].probes) {
            workers[i].probes->processes++;
            workers[i].probes->rounds = rounds;
        }
    }
    return ECF_OK;
}
