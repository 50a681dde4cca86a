/* The files of cases/, which mk/embed_cases.awk compiles into the program. So a study runs just
 * what its caption tells a user to run, wherever the program is installed. */
#ifndef ECF_REPORT_CASE_FILES_H
#define ECF_REPORT_CASE_FILES_H

typedef struct {
    const char *path; /* as "cases/blast-box.ini" */
    const char *text;
} ecf_case_file;

extern const ecf_case_file ecf_case_files[]; /* ends with a NULL path */

#endif
