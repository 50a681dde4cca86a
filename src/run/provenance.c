#include "run/provenance.h"

#include "base/build_info.h"
#include "base/isa.h"
#include "text/json.h"

#include <omp.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

/* The model's name, or where the kernel gives none, the architecture's. */
static json_t *processor(void)
{
    json_t *name = NULL;
    FILE *const info = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (info && !name && fgets(line, sizeof line, info)) {
        const char *const separator = strstr(line, ": ");
        line[strcspn(line, "\n")] = '\0';
        if (separator && strncmp(line, "model name", strlen("model name")) == 0)
            name = ecf_json_text(separator + 2);
    }
    if (info)
        fclose(info);
    struct utsname system;
    return name ? name : ecf_json_text(uname(&system) == 0 ? system.machine : "unknown");
}

static json_t *date(void)
{
    const time_t now = time(NULL);
    struct tm utc;
    char text[32];
    if (!gmtime_r(&now, &utc) || strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &utc) == 0)
        return json_null();
    return json_string(text);
}

json_t *ecf_provenance(void)
{
    json_t *const record = json_object();
    ecf_isa isa;
    ecf_json_set_text(record, "version", ecf_version());
    ecf_json_set_text(record, "commit", ecf_build.commit);
    json_object_set_new(record, "dirty", json_boolean(ecf_build.dirty));
    ecf_json_set_text(record, "compiler", ecf_build.compiler);
    ecf_json_set_text(record, "flags", ecf_build.flags);
    json_object_set_new(record, "processor", processor());
    ecf_json_set_integer(record, "cores", omp_get_num_procs());
    ecf_json_set_text(record, "isa",
                      ecf_isa_choose(&isa, NULL) == ECF_OK ? ecf_isa_name(isa) : "unknown");
    json_object_set_new(record, "date", date());
    return record;
}
