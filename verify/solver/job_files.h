/* The files through which a job goes to the command, and its result comes back. */
#ifndef ECF_VERIFY_SOLVER_JOB_FILES_H
#define ECF_VERIFY_SOLVER_JOB_FILES_H

#include "verify/fields/file.h"
#include "verify/solver/job.h"

typedef enum {
    ECF_TASK_ADVANCE,
    ECF_TASK_POINTS
} ecf_task;

/* job.json and job.nml; mesh.nml, if the solver takes a mesh; and to advance, initial.csv. */
ecf_status ecf_job_write(const ecf_check *check, const ecf_job *job, ecf_task task,
                         const char *folder, ecf_error *error);

/* final.csv, which the check then owns. Refuses one that cannot be this job's result. */
ecf_status ecf_job_read(ecf_check *check, const ecf_job *job, const ecf_path *folder,
                        ecf_field_file **file, ecf_error *error);

#endif
