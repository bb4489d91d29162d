#include "frontend/cli/suited_part.h"

/* The length of a step does not change what the traffic means, so a trace needs no time base here.
 */
static traffic_fit try_part(session *session, chip_setup *setup)
{
    const run_options *const options = session->options;
    const feed_options feeding = {.map = options->map,
                                  .resolution_ps = 0,
                                  .low_uv = options->low_uv,
                                  .high_uv = options->high_uv};
    feed *const feed = &session->feed;
    const bool untimed = feed->trace.untimed;
    traffic_fit fit = {0};
    feed_batch batch;
    excerpt start;

    feed->trace.untimed = false;
    bool good = feed_connect(feed, &feeding, setup);
    excerpt_start(&start, setup);
    while (good && !start.full && feed->survey_taken.at < feed->survey.changes.size) {
        good = feed_next(feed, session->room, &batch);
        excerpt_add(&start, session->room, good ? batch.count : 0);
    }
    if (good) {
        fit = diagnose_fit(&start);
    }
    excerpt_free(&start);
    feed_disconnect(feed);
    feed->trace.untimed = untimed;
    return fit;
}

/* Relatives with one device code and one length of frame take the same frames. */
static bool breaks_tie(traffic_fit fit, traffic_fit other)
{
    if (fit.has_stray_bits != other.has_stray_bits) {
        return other.has_stray_bits;
    }
    return fit.sets_up && !other.sets_up;
}

static bool fits_better(traffic_fit fit, traffic_fit other)
{
    if (fit.valid != 0 && fit.valid == other.valid && fit.is_sure == other.is_sure) {
        return breaks_tie(fit, other);
    }
    if (fit.valid == 0 || other.valid == 0 || fit.is_sure == other.is_sure) {
        return fit.valid > other.valid;
    }
    return fit.is_sure;
}

const part *find_suited_part(session *session, uint64_t *valid)
{
    chip_setup setup = session->device.setup;
    const part *best_part = NULL;
    traffic_fit best = {0};
    size_t index = 0;

    do {
        const traffic_fit fit = try_part(session, &setup);
        if (fits_better(fit, best)) {
            best = fit;
            best_part = setup.part;
        }
    } while (device_other_part(&session->device, index++, &setup));
    *valid = best.valid;
    return best_part;
}
