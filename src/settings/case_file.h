/* Settings as the text of a case file. */
#ifndef ECF_SETTINGS_CASE_FILE_H
#define ECF_SETTINGS_CASE_FILE_H

#include "settings/settings.h"

/* Both replace all of `settings`. Paths in a file are relative to its folder. `source` names the
 * text in messages. */
ecf_status ecf_case_file_read(const char *path, ecf_settings *settings, ecf_error *error);
ecf_status ecf_case_file_parse(const char *text, const char *source, ecf_settings *settings,
                               ecf_error *error);

/* From the operand of a command: the name of a case, or a case file. */
ecf_status ecf_case_load(const char *name_or_path, ecf_settings *settings, ecf_error *error);

/* Every key that is given, but for out, overwrite, restart and ranks, which belong to one
 * invocation. Paths are made absolute, and a fluid file's data is copied in, so with the settings
 * of an ecf_setup this text alone repeats the run. Free the result; NULL without memory. */
char *ecf_case_file_text(const ecf_settings *settings);

#endif
