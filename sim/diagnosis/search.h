/* Tries each hypothesis on the input, alone and in pairs. */
#ifndef SIM_DIAGNOSIS_SEARCH_H
#define SIM_DIAGNOSIS_SEARCH_H

#include "sim/diagnosis/verdict.h"

/* `plain` is what the suspect gives as it is. False unless one explanation is clearly right. */
bool search_causes(const suspect *input, const evidence *plain, candidate *winner);

#endif
