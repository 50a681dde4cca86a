/* The table of the settings' keys, and how each kind of value is read and written. */
#ifndef ECF_SETTINGS_KEYS_H
#define ECF_SETTINGS_KEYS_H

#include "settings/settings.h"
#include "text/text.h"

typedef enum {
    ECF_KEY_NAME,
    ECF_KEY_PATH,
    ECF_KEY_PLUGIN, /* a name or a plug-in */
    ECF_KEY_FLUID,  /* a name or a fluid file */
    ECF_KEY_CHOICE, /* one of the words of its placeholder, "a|b", stored as its index */
    ECF_KEY_FLAG,
    ECF_KEY_NUMBER,
    ECF_KEY_POSITIVE,
    ECF_KEY_INTEGER,
    ECF_KEY_SHAPE,
    ECF_KEY_FACES,
    ECF_KEY_WALL_TEMPERATURE, /* positive, or "adiabatic" */
    ECF_KEY_VECTOR
} ecf_key_kind;

typedef struct {
    const char *name, *placeholder;
    const char *help; /* NULL if another key's help covers this one */
    unsigned group;
    ecf_key_kind kind;
    size_t offset;           /* of its member in ecf_settings */
    int64_t lowest, highest; /* of an integer, or of each count of a shape */
    const char *rival;       /* the key that it excludes, if any */
    unsigned law_takes;      /* the ECF_TRANSPORT_TAKES_ bit of the laws that use it; 0 for all */
    bool one_invocation;     /* left out of a saved case file */

    /* For a command that has no case: whether the key is of no use there, or else other help. */
    bool needs_case;
    const char *help_without_case;

    /* Optional: refuses the value in `settings`, which holds no other key. */
    ecf_status (*check)(const ecf_settings *settings, ecf_error *error);
} ecf_key;

/* NULL past the last key, or for an unknown name. */
const ecf_key *ecf_key_at(size_t index);
const ecf_key *ecf_key_find(const char *name);
uint64_t ecf_key_bit(const ecf_key *key);

/* The key of a direction or of a face: ("stretch", 1) is "stretch-y". */
ecf_string ecf_direction_key(const char *stem, int d);
ecf_string ecf_face_key(const char *stem, int d, int side);

/* The parameter of that name in the first case that has one, or NULL. */
const ecf_case_parameter *ecf_parameter_find(const char *name);

/* The nearest key of `groups`, or parameter if they include the solver's, goes to `suggestion`. */
void ecf_keys_offer(unsigned groups, ecf_suggestion *suggestion);

/* Reading and copying touch the key's members only, not the record of what is given. */
ecf_status ecf_key_read(const ecf_key *key, const char *text, ecf_settings *settings,
                        ecf_error *error);
void ecf_key_copy(const ecf_key *key, const ecf_settings *from, ecf_settings *to);
void ecf_key_write(const ecf_key *key, const ecf_settings *settings, char text[ECF_PATH_SIZE]);
json_t *ecf_key_json(const ecf_key *key, const ecf_settings *settings);

/* Whether `text`, as a value of this key, is the path of a file or folder. */
bool ecf_key_is_path(const ecf_key *key, const char *text);

/* As ecf_key_write, but a path is made absolute. */
void ecf_key_write_absolute(const ecf_key *key, const ecf_settings *settings,
                            char text[ECF_PATH_SIZE]);

#endif
