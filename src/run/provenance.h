/* What produced a result. */
#ifndef ECF_RUN_PROVENANCE_H
#define ECF_RUN_PROVENANCE_H

#include <jansson.h>

/* A new object with the keys version, commit, dirty, compiler, flags, processor, cores, isa and
 * date (UTC, ISO 8601). */
json_t *ecf_provenance(void);

#endif
