#include "verify/gates/subject.h"
