#include "tests/faults/vcd.h"

enum { BUS_LINES = 3 };

typedef enum { NAMED_AS_PINS, NAMED_AS_USUAL, NUMBERED_AND_MAPPED, NUMBERED } channel_naming;

typedef struct {
    probed_line line; /* The channel is meant to carry this line. */
    const char *name;
    probed_line source; /* It really carries this one, or PROBE_COUNT if it is dead. */
    bool level, written_level;
} vcd_channel;

typedef struct {
    vcd_channel channels[PROBE_COUNT];
    int count;
} channel_list;

static const char *pin_of(const target_chip *chip, probed_line line)
{
    static const char *const csb_pins[] = {"CSB", "SCL", "SD", "INHb", "FLASH_CS"};
    static const char *const sce_pins[] = {"SCE", "SCL", "SDI", "INHb", "FLASH_CS"};

    return has_sce(chip) ? sce_pins[line] : csb_pins[line];
}

/* Without names, nothing says which line is meant to be which, or that a still line is in use. With
 * a second device, either level of the select frames whole bytes, so segsim asks for --map. */
static channel_naming choose_naming(case_plan *plan, const probed_edges *edges)
{
    static const char *const descriptions[] = {"pin names", "usual names", "mapped", "no names"};
    const bool needs_names = plan_has(plan, BUG_SWAPPED_WIRES) || plan_has(plan, BUG_DEAD_LINE) ||
                             plan_has(plan, BUG_INHIBITED);
    channel_naming naming = (channel_naming)plan_number(plan, NAMED_AS_PINS, NUMBERED_AND_MAPPED);

    if (naming == NUMBERED_AND_MAPPED && !needs_names && !edges->has_inhb &&
        !edges->has_other_device) {
        naming = NUMBERED;
    }
    PLAN_DESCRIBE(plan, "%s", descriptions[naming]);
    return naming;
}

static const char *name_of(const case_plan *plan, channel_naming naming, probed_line line,
                           int number)
{
    static const char *const usual[] = {"CS", "SCK", "MOSI", "INHb", "FLASH_CS"};
    static const char *const numbered[] = {"D0", "D1", "D2", "D3", "D4"};

    if (naming == NAMED_AS_PINS) {
        return pin_of(plan->fitted, line);
    }
    return naming == NAMED_AS_USUAL ? usual[line] : numbered[number];
}

static channel_list choose_channels(case_plan *plan, const probed_edges *edges,
                                    channel_naming naming)
{
    bool is_probed[PROBE_COUNT] = {true, true, true, edges->has_inhb};
    channel_list list = {0};
    int order[PROBE_COUNT];

    is_probed[PROBE_OTHER_SELECT] = edges->has_other_device && plan_one_in(plan, 2);
    plan_shuffle(plan, order, PROBE_COUNT);
    for (int i = 0; i < PROBE_COUNT; i++) {
        const probed_line line = (probed_line)order[i];
        if (is_probed[line]) {
            const char *const name = name_of(plan, naming, line, list.count);
            list.channels[list.count++] = (vcd_channel){.line = line, .name = name, .source = line};
        }
    }
    return list;
}

static void swap_wires(channel_list *list, case_plan *plan)
{
    const probed_line first = (probed_line)plan_number(plan, 0, BUS_LINES - 1);
    const probed_line second = (probed_line)((first + 1) % BUS_LINES);

    for (int i = 0; i < list->count; i++) {
        vcd_channel *const channel = &list->channels[i];
        if (channel->line == first || channel->line == second) {
            channel->source = channel->line == first ? second : first;
        }
    }
    PLAN_DESCRIBE(plan, "%s and %s swapped", pin_of(plan->chip, first), pin_of(plan->chip, second));
}

static void cut_wire(channel_list *list, case_plan *plan)
{
    const probed_line line = (probed_line)plan_number(plan, 0, BUS_LINES - 1);
    const bool level = plan_one_in(plan, 2);

    for (int i = 0; i < list->count; i++) {
        if (list->channels[i].line == line) {
            list->channels[i].source = PROBE_COUNT;
            list->channels[i].level = level;
        }
    }
    PLAN_DESCRIBE(plan, "%s stays %s", pin_of(plan->chip, line), level ? "high" : "low");
}

static text_line map_of(const channel_list *list, const target_chip *chip)
{
    text_line map = {""};

    for (int i = 0; i < list->count; i++) {
        const vcd_channel *const channel = &list->channels[i];
        if (channel->line != PROBE_OTHER_SELECT) {
            line_add(&map, "%s%s=%s", map.text[0] ? "," : "", pin_of(chip, channel->line),
                     channel->name);
        }
    }
    return map;
}

static void write_header(FILE *file, const channel_list *list)
{
    fputs("$timescale 1ns $end\n$scope module top $end\n", file);
    for (int i = 0; i < list->count; i++) {
        fprintf(file, "$var wire 1 %c %s $end\n", 'a' + i, list->channels[i].name);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

static void write_sample(FILE *file, channel_list *list, int64_t time_ns)
{
    bool has_time = false;

    for (int i = 0; i < list->count; i++) {
        vcd_channel *const channel = &list->channels[i];
        if (time_ns > 0 && channel->level == channel->written_level) {
            continue;
        }
        if (!has_time) {
            fprintf(file, "#%lld\n", (long long)time_ns);
            has_time = true;
        }
        fprintf(file, "%d%c\n", channel->level, 'a' + i);
        channel->written_level = channel->level;
    }
}

/* An edge shows in the first sample that is taken at or after it. */
static int64_t sample_time(int64_t time_ns, int sample_ns)
{
    return (time_ns + sample_ns - 1) / sample_ns * sample_ns;
}

static void write_changes(FILE *file, channel_list *list, const probed_edges *edges, int sample_ns)
{
    int64_t now_ns = 0;

    for (size_t i = 0; i < edges->count; i++) {
        const probed_edge *const edge = &edges->edges[i];
        if (edge->time_ns > now_ns) {
            write_sample(file, list, now_ns);
            now_ns = sample_time(edge->time_ns, sample_ns);
        }
        for (int channel = 0; channel < list->count; channel++) {
            if (list->channels[channel].source == edge->line) {
                list->channels[channel].level = edge->level;
            }
        }
    }
    write_sample(file, list, now_ns);
    fprintf(file, "#%lld\n", (long long)sample_time(edges->end_ns, sample_ns));
}

text_line write_probed_vcd(const char *path, const probed_edges *edges, case_plan *plan)
{
    const channel_naming naming = choose_naming(plan, edges);
    channel_list list = choose_channels(plan, edges, naming);

    if (plan_has(plan, BUG_SWAPPED_WIRES)) {
        swap_wires(&list, plan);
    }
    if (plan_has(plan, BUG_DEAD_LINE)) {
        cut_wire(&list, plan);
    }

    FILE *const file = fopen(path, "w");
    ck_assert_msg(file, "cannot write %s", path);
    write_header(file, &list);
    write_changes(file, &list, edges, plan->sample_ns);
    ck_assert_msg(fclose(file) == 0, "cannot write %s", path);
    return naming == NUMBERED_AND_MAPPED ? map_of(&list, plan->fitted) : (text_line){""};
}
