/* The system's words for an errno, from any thread: `ecf_errno_text(errno).text`. */
#ifndef ECF_BASE_ERRNO_TEXT_H
#define ECF_BASE_ERRNO_TEXT_H

typedef struct {
    char text[128];
} ecf_errno_words;

ecf_errno_words ecf_errno_text(int cause);

#endif
