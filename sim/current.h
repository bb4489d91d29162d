/* The supply current of a run, from the datasheet's figures and the time spent under each. */
#ifndef SIM_CURRENT_H
#define SIM_CURRENT_H

#include "sim/util/units.h"

enum { MAX_CURRENT_FIGURES = 6, MAX_CURRENT_FACTORS = 4, NO_FIGURE = -1 };

/* One row of a datasheet's table. */
typedef struct {
    const char *state;
    const char *conditions; /* that it holds for; NULL if the datasheet has no row for this state */
    double typical_ua, max_ua; /* either may be NO_FIGURE */
} current_figure;

/* What a mode multiplies a figure by. */
typedef struct {
    const char *mode; /* NULL for the figure as it stands */
    double factor;
} current_factor;

/* The first factor is always 1, and the first figure is the standby current. */
typedef struct {
    current_figure figures[MAX_CURRENT_FIGURES];
    current_factor factors[MAX_CURRENT_FACTORS];
} current_table;

/* Rows that every chip has, after those of its table. */
enum {
    FIGURE_STANDBY = 0,
    FIGURE_UNPOWERED = MAX_CURRENT_FIGURES,
    FIGURE_IN_RESET,
    FIGURE_INHIBITED,
    FIGURE_UNKNOWN,
    FIGURE_ROWS
};

typedef struct {
    int64_t time_ps[FIGURE_ROWS][MAX_CURRENT_FACTORS];
} current_times;

/* A figure with a factor applied, and how long the chip drew it. */
typedef struct {
    text_line name, conditions;
    int64_t time_ps;
    double typical_ua, max_ua;
} current_share;

typedef struct {
    current_share shares[FIGURE_ROWS * MAX_CURRENT_FACTORS];
    size_t count;
    double typical_ua, max_ua; /* averaged over the run, or NO_FIGURE */
} current_summary;

/* States with no figure are left out of an average while they take under 1% of the run. If they
 * take more, there is no average. */
void current_summarize(const current_table *table, const current_times *times,
                       current_summary *summary);

#endif
