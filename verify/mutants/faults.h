/* The faults that `make mutants` seeds. A new fault is one row in a faults_SUBJECT.c. */
#ifndef ECF_MUTANTS_FAULTS_H
#define ECF_MUTANTS_FAULTS_H

#include <stddef.h>

/* Replaces `right`, which must occur exactly once in the file, by `wrong`. */
typedef struct {
    const char *name, *summary;
    const char *file, *right, *wrong;
} ecf_seeded_fault;

/* Each ends with {0}. */
extern const ecf_seeded_fault ecf_periodic_faults[], ecf_faces_faults[], ecf_viscous_faults[],
    ecf_transport_faults[], ecf_shocks_faults[];

/* The faults of all subjects in turn, and NULL after the last. */
const ecf_seeded_fault *ecf_fault_at(size_t index);

/* The start of the names of the gates that are likeliest to catch it, or NULL. */
const char *ecf_nearest_gates(const ecf_seeded_fault *fault);

#endif
