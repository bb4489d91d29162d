#include "tests/faults/transfers.h"

sent_transfer *sent_current(sent_list *list)
{
    if (list->count >= (int)COUNT_OF(list->transfers)) {
        ck_abort_msg("the firmware has too many transfers");
    }
    return &list->transfers[list->count];
}

void sent_add(sent_list *list, int byte)
{
    sent_transfer *const transfer = sent_current(list);

    if (transfer->count >= (int)COUNT_OF(transfer->bytes)) {
        ck_abort_msg("a transfer is too long");
    }
    transfer->bytes[transfer->count++] = (uint8_t)byte;
    transfer->end_matters = false;
}

void sent_end(sent_list *list)
{
    if (sent_current(list)->count > 0) {
        list->count++;
    }
}

void sent_pause(sent_list *list, case_plan *plan)
{
    sent_end(list);
    sent_current(list)->pause_ns = plan_number(plan, 2000000, 500000000);
}

int sent_choose_updates(case_plan *plan)
{
    const int updates = plan_one_in(plan, 3) ? 0 : plan_number(plan, 1, 7);

    PLAN_DESCRIBE(plan, "%d later updates", updates);
    return updates;
}
