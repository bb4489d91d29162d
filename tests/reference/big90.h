/* The frames of the made-up part in big90.json. */
#ifndef TESTS_REFERENCE_BIG90_H
#define TESTS_REFERENCE_BIG90_H

#include "tests/reference/reference.h"

enum { BIG90_CODE = 0x45 };

/* Where each field begins in its frame, from 0. The controls are in DD=00. */
enum {
    BIG90_P = 105,
    BIG90_FL = 108,
    BIG90_DR = 109,
    BIG90_DT = 111,
    BIG90_FC = 113,
    BIG90_SC = 116,
    BIG90_BU = 117,
    BIG90_DD = 118
};

#endif
