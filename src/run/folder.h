/* The output folder of a run: its files' names, and the guard against overwriting another run. */
#ifndef ECF_RUN_FOLDER_H
#define ECF_RUN_FOLDER_H

#include "settings/settings.h"
#include "store/snapshot.h"
#include "text/files.h"

#define ECF_CASE_NAME "case.ini"
#define ECF_HISTORY_NAME "history.csv"
#define ECF_PROFILE_NAME "profile.csv"
#define ECF_RESULT_NAME "result.json"
#define ECF_CHECKPOINT_NAME "checkpoint.h5"
#define ECF_INDEX_NAME "fields.xdmf"
#define ECF_SNAPSHOTS_NAME "fields"
#define ECF_LAST_GOOD_NAME "last-good.h5"
#define ECF_LAST_GOOD_INDEX_NAME "last-good.xdmf"

ecf_snapshot_name ecf_folder_snapshot_name(int64_t step);

typedef struct {
    const char *path; /* borrowed */
    bool claimed;
    int lock;
    bool continues; /* the run restarts from this folder's own checkpoint */
} ecf_folder;

/* Makes and locks settings->out. Refuses a folder that a run is writing to, and one with an
 * earlier run's files unless this run continues it or may overwrite. Changes none of them. */
ecf_status ecf_folder_claim(ecf_folder *folder, const ecf_settings *settings, ecf_error *error);

/* Removes the drafts that a kill left and, unless the run continues, an earlier run's files. */
ecf_status ecf_folder_clear(const ecf_folder *folder, ecf_error *error);

/* Harmless for a zeroed folder, or after a failed claim. */
void ecf_folder_release(ecf_folder *folder);

#endif
