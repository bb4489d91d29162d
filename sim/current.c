#include "sim/current.h"

#define LARGEST_GAP 0.01 /* of the run */

static const current_figure *figure_of(const current_table *table, unsigned row)
{
    static const current_figure common[FIGURE_ROWS] = {
        [FIGURE_UNPOWERED] = {.state = "unpowered", .conditions = "VDD at 0 V"},
        [FIGURE_IN_RESET] = {.state = "held in reset by a low VDD",
                             .typical_ua = NO_FIGURE,
                             .max_ua = NO_FIGURE},
        [FIGURE_INHIBITED] = {.state = "INHb low, and not in standby",
                              .typical_ua = NO_FIGURE,
                              .max_ua = NO_FIGURE},
        [FIGURE_UNKNOWN] = {.state = "registers unknown",
                            .typical_ua = NO_FIGURE,
                            .max_ua = NO_FIGURE},
    };
    return row < MAX_CURRENT_FIGURES ? &table->figures[row] : &common[row];
}

static double scaled(double current_ua, double factor)
{
    return current_ua < 0 ? NO_FIGURE : current_ua * factor;
}

static current_share share_of(const current_figure *figure, const current_factor *factor,
                              int64_t time_ps)
{
    current_share share = {
        .name = line_of("%s", figure->state),
        .conditions = line_of("%s", figure->conditions ? figure->conditions : ""),
        .time_ps = time_ps,
        .typical_ua = scaled(figure->typical_ua, factor->factor),
        .max_ua = scaled(figure->max_ua, factor->factor),
    };

    if (factor->mode) {
        line_add(&share.name, ", %s", factor->mode);
    }
    if (factor->mode && figure->conditions) {
        line_add(&share.conditions, "; times %g for %s, which is only a reference value",
                 factor->factor, factor->mode);
    }
    return share;
}

static double average(const current_summary *summary, bool of_maxima)
{
    double charge = 0;
    double covered_ps = 0;
    double total_ps = 0;

    for (size_t i = 0; i < summary->count; i++) {
        const current_share *const share = &summary->shares[i];
        const double current_ua = of_maxima ? share->max_ua : share->typical_ua;
        total_ps += (double)share->time_ps;
        if (current_ua >= 0) {
            covered_ps += (double)share->time_ps;
            charge += current_ua * (double)share->time_ps;
        }
    }
    return total_ps - covered_ps < LARGEST_GAP * total_ps ? charge / covered_ps : NO_FIGURE;
}

void current_summarize(const current_table *table, const current_times *times,
                       current_summary *summary)
{
    summary->count = 0;
    for (unsigned row = 0; row < FIGURE_ROWS; row++) {
        for (unsigned factor = 0; factor < MAX_CURRENT_FACTORS; factor++) {
            const int64_t time_ps = times->time_ps[row][factor];
            if (time_ps > 0) {
                summary->shares[summary->count++] =
                    share_of(figure_of(table, row), &table->factors[factor], time_ps);
            }
        }
    }
    summary->typical_ua = average(summary, false);
    summary->max_ua = average(summary, true);
}
