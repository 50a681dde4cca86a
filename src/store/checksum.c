#include "store/checksum.h"

/* The output function of SplitMix64 (Steele, Lea and Flood 2014), and its increment. */
static uint64_t mix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

void ecf_checksum_integer(ecf_checksum *checksum, int64_t value)
{
    checksum->sum +=
        mix((uint64_t)value ^ mix(++checksum->position * UINT64_C(0x9e3779b97f4a7c15)));
}

void ecf_checksum_numbers(ecf_checksum *checksum, const double *values, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        int64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        ecf_checksum_integer(checksum, bits);
    }
}

void ecf_checksum_text(ecf_checksum *checksum, const char *text)
{
    do
        ecf_checksum_integer(checksum, (unsigned char)*text);
    while (*text++ != '\0');
}

void ecf_checksum_records(ecf_checksum *checksum, const ecf_record_layout *layout,
                          const void *records, size_t count)
{
    ecf_checksum_integer(checksum, (int64_t)count);
    for (size_t i = 0; i < count; ++i) {
        const void *const record = (const char *)records + i * layout->size;
        for (size_t m = 0; m < layout->member_count; ++m)
            ecf_checksum_integer(checksum, ecf_member_integer(&layout->members[m], record));
    }
}

void ecf_checksum_box(ecf_checksum *checksum, int field, const ecf_box *whole, const ecf_box *box,
                      const double *values)
{
    for (int64_t k = box->first[2]; k < box->first[2] + box->count[2]; ++k) {
        for (int64_t j = box->first[1]; j < box->first[1] + box->count[1]; ++j) {
            const int64_t row = (field * whole->count[2] + k) * whole->count[1] + j;
            checksum->position = (uint64_t)(row * whole->count[0] + box->first[0]);
            ecf_checksum_numbers(checksum, values, (size_t)box->count[0]);
            values += box->count[0];
        }
    }
}

uint64_t ecf_checksum_total(const ecf_checksum *checksum, ecf_team *team)
{
    /* By halves, as the team's sum is signed and must not overflow. */
    int64_t halves[2] = {(int64_t)(checksum->sum & UINT32_MAX), (int64_t)(checksum->sum >> 32)};
    if (team)
        team->sum(team, halves, 2);
    return (uint64_t)halves[0] + ((uint64_t)halves[1] << 32);
}
