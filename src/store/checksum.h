/* A 64-bit checksum that is a sum of one term for each value, so that ranks can add their parts
 * in any order and any split of the grid gives the same. A term is a bijection of its value, so
 * a change to one value always shows. It finds damage, not forgery. */
#ifndef ECF_STORE_CHECKSUM_H
#define ECF_STORE_CHECKSUM_H

#include "solver/team.h"
#include "text/record.h"

typedef struct {
    uint64_t sum, position;
} ecf_checksum;

/* Each of these takes the next positions. */
void ecf_checksum_numbers(ecf_checksum *checksum, const double *values, size_t count);
void ecf_checksum_integer(ecf_checksum *checksum, int64_t value);
void ecf_checksum_text(ecf_checksum *checksum, const char *text);
void ecf_checksum_records(ecf_checksum *checksum, const ecf_record_layout *layout,
                          const void *records, size_t count);

/* The values of `box` within the field numbered `field` on all the nodes of `whole`. */
void ecf_checksum_box(ecf_checksum *checksum, int field, const ecf_box *whole, const ecf_box *box,
                      const double *values);

/* Over the ranks of a team, which may be NULL. */
uint64_t ecf_checksum_total(const ecf_checksum *checksum, ecf_team *team);

#endif
