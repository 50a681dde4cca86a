#include "bench/timing/protocol.h"

#include "bench/timing/probe.h"
#include "run/provenance.h"
#include "text/json.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_POINTS_FOR_MEMORY = 64 * 64 * 64 /* below this, the pages of code and libraries show */
};

typedef struct {
    const ecf_catalogue *catalogue;
    const ecf_bench_kind *kind;
    ecf_work *work;
    const char *usual_isa; /* ECFLUX_ISA as the server found it */
} server;

/* A line of /proc/self/status, in bytes. */
static double memory_status(const char *key)
{
    double bytes = NAN;
    FILE *const status = fopen("/proc/self/status", "re");
    char line[256];
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, key, strlen(key)) == 0)
            bytes = 1024 * strtod(line + strlen(key), NULL);
    if (status)
        fclose(status);
    return bytes;
}

static json_t *failure(const char *status, const char *message)
{
    return json_pack("{s:o, s:s}", "error", ecf_json_text(message), "status", status);
}

static json_t *failure_of(ecf_status status, const ecf_error *error)
{
    return failure(status == ECF_INVALID     ? "invalid"
                   : status == ECF_NO_MEMORY ? "memory"
                                             : "broken",
                   error->message);
}

static void close_benchmark(server *self)
{
    if (self->work)
        self->kind->release(self->work);
    free(self->work);
    self->work = NULL;
}

/* A long run starts its threads once, so that is not timed. */
static void start_threads(int threads)
{
#pragma omp parallel num_threads(threads)
    {
#pragma omp barrier
    }
}

static ecf_status timed_run(server *self, double *seconds, ecf_error *error)
{
    start_threads(self->work->threads);
    const double start = ecf_bench_clock();
    const ecf_status status = self->kind->run(self->work, error);
    *seconds = (self->work->finished > start ? self->work->finished : ecf_bench_clock()) - start;
    return status;
}

static json_t *open_benchmark(server *self, const ecf_benchmark *benchmark)
{
    setenv("ECFLUX_ISA", benchmark->isa ? benchmark->isa : self->usual_isa, 1);
    const double resident = memory_status("VmRSS:");
    self->kind = benchmark->kind;
    self->work = calloc(1, self->kind->size);
    if (!self->work)
        return failure("memory", "out of memory");

    ecf_error error;
    double seconds;
    ecf_status status = self->kind->create(benchmark, self->work, &error);
    if (status == ECF_OK)
        status = timed_run(self, &seconds, &error);
    if (status != ECF_OK) {
        close_benchmark(self);
        return failure_of(status, &error);
    }
    json_t *const answer =
        json_pack("{s:i, s:f}", "threads", self->work->threads, "seconds", seconds);
    if (self->work->points >= LEAST_POINTS_FOR_MEMORY)
        ecf_json_set_number(answer, "bytes_per_point",
                            (memory_status("VmHWM:") - resident) / self->work->points);
    return answer;
}

static json_t *answer_open(server *self, const char *name)
{
    close_benchmark(self);
    for (size_t i = 0; i < self->catalogue->count; i++)
        if (strcmp(self->catalogue->items[i].name, name) == 0)
            return open_benchmark(self, &self->catalogue->items[i]);
    return failure("unknown", "this build has no such benchmark");
}

static json_t *answer_time(server *self)
{
    ecf_error error;
    double seconds;
    const double before = ecf_bench_probe();
    const ecf_status status = timed_run(self, &seconds, &error);
    const double probe = (before + ecf_bench_probe()) / 2;
    return status == ECF_OK
               ? json_pack("{s:f, s:f}", "ns", 1e9 * seconds / self->work->units, "probe", probe)
               : failure_of(status, &error);
}

static json_t *answer_check(server *self)
{
    ecf_error error;
    double difference;
    const ecf_status status = self->kind->check(self->work, &difference, &error);
    return status == ECF_OK ? json_pack("{s:o, s:f}", "difference", ecf_json_number(difference),
                                        "limit", self->kind->check_limit)
                            : failure_of(status, &error);
}

static json_t *answer_to(server *self, const char *request)
{
    if (strncmp(request, "open ", strlen("open ")) == 0)
        return answer_open(self, request + strlen("open "));
    const bool time = strcmp(request, "time") == 0;
    if (!time && strcmp(request, "check") != 0)
        return failure("unknown", "the requests are 'open NAME', 'time' and 'check'");
    if (!self->work)
        return failure("invalid", "no benchmark is open");
    return time ? answer_time(self) : answer_check(self);
}

static bool send_answer(FILE *answers, json_t *answer)
{
    /* Idle threads spin for a while, and would take a core from the process that is timed next. */
    omp_pause_resource_all(omp_pause_soft);
    const bool sent = answer && json_dumpf(answer, answers, JSON_COMPACT) == 0 &&
                      fputc('\n', answers) != EOF && fflush(answers) == 0;
    json_decref(answer);
    return sent;
}

ecf_status ecf_bench_serve(const ecf_bench_plugins *plugins, FILE *requests, FILE *answers,
                           ecf_error *error)
{
    ecf_catalogue *catalogue;
    ECF_TRY(ecf_catalogue_create(plugins, NULL, &catalogue, error));
    const char *const isa = getenv("ECFLUX_ISA");
    char usual_isa[64];
    snprintf(usual_isa, sizeof usual_isa, "%s", isa ? isa : "");
    server self = {.catalogue = catalogue, .usual_isa = usual_isa};

    bool sent = send_answer(answers, json_pack("{s:i, s:o}", "protocol", ECF_BENCH_PROTOCOL,
                                               "provenance", ecf_provenance()));
    char request[256];
    while (sent && fgets(request, sizeof request, requests)) {
        request[strcspn(request, "\r\n")] = '\0';
        sent = send_answer(answers, answer_to(&self, request));
    }
    close_benchmark(&self);
    free(catalogue);
    return sent ? ECF_OK : ECF_FAIL(error, ECF_IO, "cannot write an answer");
}
