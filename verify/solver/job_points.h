/* points.csv, in which a solver with its own points says where they are and what they weigh. */
#ifndef ECF_VERIFY_SOLVER_JOB_POINTS_H
#define ECF_VERIFY_SOLVER_JOB_POINTS_H

#include "verify/solver/job.h"

/* Puts the file's points in place of the nodes of a job that has just been laid out. */
ecf_status ecf_job_take_points(ecf_check *check, ecf_job *job, const ecf_path *folder,
                               ecf_error *error);

/* Refuses a file whose points are not those that the job has taken. */
ecf_status ecf_job_confirm_points(ecf_check *check, const ecf_job *job, const ecf_path *folder,
                                  ecf_error *error);

#endif
