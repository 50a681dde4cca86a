/* A struct of 8-byte numbers, described once for CSV, JSON, HDF5 and checksums. */
#ifndef ECF_TEXT_RECORD_H
#define ECF_TEXT_RECORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t offset;
    bool integer; /* an int64_t, or else a double */
} ecf_member;

typedef struct {
    const ecf_member *members;
    size_t member_count, size;
} ecf_record_layout;

/* clang-format off */
#define ECF_NAMED_MEMBER(name, type, member)                                                       \
    {name, offsetof(type, member), _Generic(((type *)0)->member, int64_t: true, double: false)}
/* clang-format on */
#define ECF_MEMBER(type, member) ECF_NAMED_MEMBER(#member, type, member)

/* Defines a layout, and fails to compile if `members` leaves a member of `type` out. */
#define ECF_DEFINE_LAYOUT(layout, type, members)                                                   \
    layout = {members, sizeof(members) / sizeof(ecf_member), sizeof(type)};                        \
    _Static_assert(sizeof(members) / sizeof(ecf_member) * sizeof(double) == sizeof(type),          \
                   #members " must list all of " #type)

static inline double ecf_member_number(const ecf_member *member, const void *record)
{
    double value;
    memcpy(&value, (const char *)record + member->offset, sizeof value);
    return value;
}

static inline int64_t ecf_member_integer(const ecf_member *member, const void *record)
{
    int64_t value;
    memcpy(&value, (const char *)record + member->offset, sizeof value);
    return value;
}

#endif
