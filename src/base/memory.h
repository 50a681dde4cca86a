/* How much memory there is, and large blocks of it. */
#ifndef ECF_BASE_MEMORY_H
#define ECF_BASE_MEMORY_H

#include "ecflux.h"

#include <stddef.h>

/* Refuses a need for more bytes than the machine has, or than this process is allowed. */
ecf_status ecf_memory_check(double bytes, ecf_error *error);

/* The same for several processes together, which only the machine limits. */
ecf_status ecf_memory_check_machine(double bytes, ecf_error *error);

/* Zeroed and page-aligned, or NULL. A page lands near the thread that first writes to it. */
void *ecf_block_allocate(size_t bytes);
void ecf_block_free(void *block, size_t bytes);

#endif
