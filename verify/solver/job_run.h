/* Running a job, each time in a new folder. */
#ifndef ECF_VERIFY_SOLVER_JOB_RUN_H
#define ECF_VERIFY_SOLVER_JOB_RUN_H

#include "verify/fields/file.h"
#include "verify/solver/job.h"

/* Completes a job from its grid: its points, for which it may run the command, and room for the
 * initial state. */
ecf_status ecf_job_place(ecf_check *check, ecf_job *job, ecf_error *error);

/* Runs the job, and gives its final state in memory that the check owns. The message of a failure
 * has the end of the command's output, and the command that runs the job again. */
ecf_status ecf_job_run(ecf_check *check, const ecf_job *job, ecf_point_state **final,
                       ecf_error *error);

/* The same, but gives the file as it was written, which the check owns. */
ecf_status ecf_job_fetch(ecf_check *check, const ecf_job *job, ecf_field_file **file,
                         ecf_error *error);

/* Where a check's jobs are, in numbered folders. */
ecf_status ecf_check_folder(const ecf_check *check, ecf_path *folder, ecf_error *error);

#endif
