#include "base/memory.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    PATH_SIZE = 1024,
    HUGE_PAGE = 2 << 20
};

static double limit_in_file(const char *root, const char *group, const char *name)
{
    char path[2 * PATH_SIZE], text[32];
    snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    FILE *const file = fopen(path, "r");
    if (!file)
        return INFINITY;
    const unsigned long long bytes = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
    fclose(file);
    return bytes > 0 ? (double)bytes : INFINITY; /* "max" reads as 0 */
}

/* A control group is bound by its own limit and by that of each ancestor. */
static double limit_of_group(const char *root, char *group, const char *name)
{
    double limit = limit_in_file(root, group, name);
    for (char *slash = strrchr(group, '/'); slash; slash = strrchr(group, '/')) {
        *slash = '\0';
        limit = fmin(limit, limit_in_file(root, group, name));
    }
    return limit;
}

/* Containers and batch systems limit memory through control groups, of version 2 or 1. */
static double control_group_limit(void)
{
    FILE *const groups = fopen("/proc/self/cgroup", "r");
    if (!groups)
        return INFINITY;
    double limit = INFINITY;
    for (char line[PATH_SIZE]; fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        char *const version1 = strstr(line, ":memory:");
        if (version1)
            limit = fmin(limit, limit_of_group("/sys/fs/cgroup/memory", version1 + 8,
                                               "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            limit = fmin(limit, limit_of_group("/sys/fs/cgroup", line + 3, "memory.max"));
    }
    fclose(groups);
    return limit;
}

static double process_limit(void)
{
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) != 0 || address_space.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)address_space.rlim_cur;
}

static double machine_limit(void)
{
    return fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                control_group_limit());
}

static ecf_status check(double bytes, double limit, ecf_error *error)
{
    const double gib = 1024.0 * 1024.0 * 1024.0;
    if (bytes <= limit)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "the grid needs %.2f GiB of memory, and %.2f GiB is the most available here",
                    bytes / gib, limit / gib);
}

ecf_status ecf_memory_check(double bytes, ecf_error *error)
{
    return check(bytes, fmin(machine_limit(), process_limit()), error);
}

ecf_status ecf_memory_check_machine(double bytes, ecf_error *error)
{
    return check(bytes, machine_limit(), error);
}

/* A large block starts on a huge page, and asks for huge pages: they spare the TLB. */
void *ecf_block_allocate(size_t bytes)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), size = (bytes + page - 1) / page * page;
    const size_t slack = size >= HUGE_PAGE ? HUGE_PAGE : 0;
    char *const mapped =
        mmap(NULL, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    if (slack == 0)
        return mapped;
    const size_t skipped = (HUGE_PAGE - (uintptr_t)mapped % HUGE_PAGE) % HUGE_PAGE;
    if (skipped > 0)
        munmap(mapped, skipped);
    munmap(mapped + skipped + size, slack - skipped);
#ifdef MADV_HUGEPAGE
    madvise(mapped + skipped, size, MADV_HUGEPAGE);
#endif
    return mapped + skipped;
}

void ecf_block_free(void *block, size_t bytes)
{
    if (block)
        munmap(block, bytes);
}
