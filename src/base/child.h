/* Starting another program. No shell reads the arguments. */
#ifndef ECF_BASE_CHILD_H
#define ECF_BASE_CHILD_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    /* NULL-terminated. The first names the program: on the PATH if it has no slash, and otherwise
     * from the caller's folder. */
    const char *const *arguments;
    const char *const *environment; /* NULL: the caller's */
    const char *folder;             /* where it starts. NULL: the caller's */
    int input;                      /* a descriptor. 0: /dev/null */
    int output, errors;             /* descriptors. 0: the caller's */
    bool own_group; /* it leads a process group, which the terminal's signals do not reach */
} ecf_child;

/* Gives 0 and a process to wait for, or an errno, as when there is no such program or folder. The
 * child may use all of ecf_allowed_processors. Safe from several threads. */
int ecf_child_start(const ecf_child *child, pid_t *pid);

/* Gives waitpid's status, or -1 and sets errno. */
int ecf_child_wait(pid_t pid);

#endif
