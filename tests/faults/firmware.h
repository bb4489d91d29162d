/* Firmware that sets a chip up and draws pictures, with those of the plan's bugs that are in its
 * bytes. Afterwards the glass holds the last picture that the firmware meant to show. */
#ifndef TESTS_FAULTS_FIRMWARE_H
#define TESTS_FAULTS_FIRMWARE_H

#include "tests/faults/glass.h"
#include "tests/faults/transfers.h"

/* This is for BU9795 and BU97981, in firmware_csb.c. */
void write_csb_firmware(sent_list *list, case_plan *plan, case_glass *glass);

/* This is for the parts on SCE, in firmware_sce.c. */
void write_sce_firmware(sent_list *list, case_plan *plan, case_glass *glass);

#endif
