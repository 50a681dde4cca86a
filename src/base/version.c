#include "ecflux.h"

const char *ecf_version(void)
{
    return ECF_VERSION;
}
