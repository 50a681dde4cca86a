/* The faults that `make mutants` seeds. A new fault is one row in faults.c. */
#ifndef ECF_MUTANTS_FAULTS_H
#define ECF_MUTANTS_FAULTS_H

/* Replaces `right`, which must occur exactly once in the file, by `wrong`. */
typedef struct {
    const char *name, *summary;
    const char *file, *right, *wrong;
} ecf_seeded_fault;

/* Ends with {0}. */
extern const ecf_seeded_fault ecf_seeded_faults[];

#endif
