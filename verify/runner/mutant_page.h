/* The matrix of seeded faults against the gates that catch them. */
#ifndef ECF_RUNNER_MUTANT_PAGE_H
#define ECF_RUNNER_MUTANT_PAGE_H

#include "reports/page.h"

/* Adds a section from the file that `make mutants` writes. False, with nothing added, if there is
 * no such file; one that cannot be read gets a section that says why. */
bool ecf_page_add_mutants(ecf_page *page, const char *json_path);

#endif
