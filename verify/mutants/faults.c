/* The tables of faults as one list. */
#include "verify/mutants/faults.h"

#include "base/error.h"

#include <string.h>

static const struct {
    const ecf_seeded_fault *faults;
    const char *group; /* the gates of that subject */
} subjects[] = {
    {ecf_periodic_faults, NULL},      {ecf_faces_faults, "faces/"},
    {ecf_viscous_faults, "viscous/"}, {ecf_transport_faults, "transport/"},
    {ecf_shocks_faults, "shocks/"},
};

/* For the other faults the group follows from the start of the file's path. */
static const struct {
    const char *path, *group;
} nearest_groups[] = {
    {"src/thermo/reference/", "reference/"},
    {"src/thermo/simd/reference", "reference/"},
    {"src/thermo/simd/", "flux/"},
    {"src/thermo/custom", "plugin/"},
    {"src/thermo/", "thermo/"},
    {"src/flux/batched", "plugin/"},
    {"src/flux/sweep", "solver/"},
    {"src/flux/", "flux/"},
    {"src/solver/relaxation", "time/"},
    {"src/solver/", "solver/"},
    {"src/cases/", "cases/"},
};

const ecf_seeded_fault *ecf_fault_at(size_t index)
{
    for (size_t s = 0; s < ECF_COUNT(subjects); s++)
        for (const ecf_seeded_fault *fault = subjects[s].faults; fault->name; fault++)
            if (index-- == 0)
                return fault;
    return NULL;
}

const char *ecf_nearest_gates(const ecf_seeded_fault *fault)
{
    for (size_t s = 0; s < ECF_COUNT(subjects); s++)
        for (const ecf_seeded_fault *row = subjects[s].faults; row->name; row++)
            if (row == fault && subjects[s].group)
                return subjects[s].group;
    for (size_t i = 0; i < ECF_COUNT(nearest_groups); i++)
        if (strncmp(fault->file, nearest_groups[i].path, strlen(nearest_groups[i].path)) == 0)
            return nearest_groups[i].group;
    return NULL;
}
