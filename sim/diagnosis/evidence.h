/* Plays a reading to a chip, and weighs how much sense the result makes. */
#ifndef SIM_DIAGNOSIS_EVIDENCE_H
#define SIM_DIAGNOSIS_EVIDENCE_H

#include "sim/diagnosis/bus_record.h"
#include "sim/diagnosis/legibility.h"
#include "sim/sim.h"

typedef struct {
    finding_set found;
    uint64_t rejections; /* how often the chip met something that is no valid traffic */
    traffic_tally tally;
    bool writes_past_pins; /* a character's worth of pixels is set where the package has no pin */
    bool has_short_frames; /* it has valid frames, but they are not whole ones */
    bool has_panel;
    bool takes_any_byte; /* as the part's family has it */
    bool shown;          /* the display came on, for long enough to see */
    legibility text;
    uint64_t digest; /* of the RAM behind each screen, to tell whether two readings differ */
    pixel_set last_lit, last_unknown; /* the last screen that was shown */
} evidence;

/* The chip that readings are played to, one after the other. */
typedef struct {
    const panel *panel; /* or NULL */
    simulator sim;
    findings conclusions;
    chip_status status;
    legibility_meter meter;
} player;

void evidence_gather(evidence *result, player *player, const reading *reading);

/* What the chip made of one transfer. */
typedef struct {
    uint64_t display_bits;
    bool rejected;
} transfer_result;

/* One for each of the record's transfers, which the caller frees. NULL if memory runs out. */
transfer_result *play_transfers(player *player, const reading *reading, const bus_record *bus);

/* Whether the chip understood everything that it was sent. */
bool evidence_is_sound(const evidence *self);

/* Whether the glass shows noise or stands still, or a frame has bits where the part has none. */
bool evidence_shows_badly(const evidence *self);

/* Whether it has a warning or an error that a fault in the traffic may explain. */
bool evidence_has_symptom(const evidence *self);

/* Whether anything about it calls for an explanation: a symptom, a blank glass or garbage. */
bool evidence_looks_wrong(const evidence *self);

/* Whether it is valid but unusual, as misread traffic is on a chip that takes any byte. */
bool evidence_looks_odd(const evidence *self);

/* Whether text that is no accident stands where `before` has garbage or nothing. */
bool evidence_mends_text(const evidence *before, const evidence *after);

bool evidence_mends_timing(const evidence *before, const evidence *after);

/* Whether frames that had a few bits too many are whole bytes again. */
bool evidence_mends_length(const evidence *before, const evidence *after);

/* How much more sense `after` makes than `before`; negative if it makes less. A point stands for
 * one sign of working firmware, such as the display coming on. */
int evidence_gain(const evidence *before, const evidence *after);

/* Whether traffic that the chip misreads, or does not get, can lead to this finding. */
bool finding_is_symptom(finding_id id);

#endif
