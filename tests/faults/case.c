#include "tests/faults/case.h"

#include "tests/faults/firmware.h"
#include "tests/faults/vcd.h"

text_line bug_set_name(bug_set bugs)
{
    text_line name = line_of("%s", bugs ? "" : "none");

    for (bug_kind kind = 0; kind < BUG_COUNT; kind++) {
        if (bit(bugs, kind)) {
            line_add(&name, "%s%s", name.text[0] ? "+" : "", bug_name(kind));
        }
    }
    return name;
}

/* ---- Generating ---- */

static bool is_for_relative(unsigned seed)
{
    return seed % 3 == 0 || getenv("SEGSIM_RELATIVES");
}

/* The ROHM parts' cases count from 1 with no gaps, whatever share the relatives have. */
static uint32_t case_number(unsigned seed)
{
    return is_for_relative(seed) ? UINT32_C(1) << 31 | seed : seed - seed / 3;
}

static void generate(random_case *self, case_glass *glass, bug_set bugs)
{
    case_plan *const plan = &self->plan;
    sent_list list = {0};

    plan_choose(plan, bugs, is_for_relative(self->seed));
    case_glass_choose(glass, plan);
    if (has_sce(plan->chip)) {
        write_sce_firmware(&list, plan, glass);
    } else {
        write_csb_firmware(&list, plan, glass);
    }
    PLAN_DESCRIBE(plan, "means \"%s\"", case_glass_text(glass, &glass->picture).text);

    const probed_edges edges = clock_out_transfers(&list, plan);
    self->map = write_probed_vcd(self->capture, &edges, plan);
    free(edges.edges);

    self->panel = plan->has_panel ? glass->panel : NULL;
    self->panel_file = glass->is_builtin ? NULL : self->panel;
}

/* ---- Running ---- */

static bool starts_running(const random_case *self)
{
    return self->plan.starts_mid_run && !plan_has(&self->plan, BUG_START_NOT_GIVEN);
}

static void set_option(run_options *options, const char *name, const char *value)
{
    segsim_error error;

    if (value && value[0] && !options_set(options, name, value, NULL, &error)) {
        ck_abort_msg("--%s: %s", name, error.message);
    }
}

static void note_cause(random_case *self, const char *name)
{
    for (int kind = 0; kind < BUGS_WITH_CAUSE; kind++) {
        if (strcmp(name, bug_name(kind)) == 0) {
            self->causes |= BUG(kind);
            return;
        }
    }
    self->has_other_cause = true;
}

static void note_findings(random_case *self, const findings *log)
{
    static const char prefix[] = "cause.";
    finding_id order[FINDING_COUNT];
    const size_t count = findings_list(log, order);

    for (size_t i = 0; i < count; i++) {
        const char *const code = finding_code(order[i]);
        if (finding_severity(order[i]) != SEGSIM_NOTE) {
            line_add(&self->findings, " %s", code);
        }
        if (text_starts_with(code, prefix)) {
            note_cause(self, code + strlen(prefix));
        }
    }
    if (findings_have(log, FINDING_WRONG_PART)) {
        const text_line right = line_of("is for %s,", self->plan.chip->title);
        self->has_other_cause |= !strstr(log->entries[FINDING_WRONG_PART].message, right.text);
    }
}

static bool shows_picture(const case_glass *glass, const chip_status *status)
{
    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        const bool differs = pixel_in(&status->lit, pixel) != pixel_in(&glass->picture, pixel) ||
                             pixel_in(&status->unknown, pixel);
        if (differs && pixel_in(&glass->device.panel.pixels, pixel)) {
            return false;
        }
    }
    return true;
}

/* Unlike play_file, this records no pins, and a capture that cannot be wired is only a result. */
static void play_capture(random_case *self, const case_glass *glass, const run_options *options)
{
    static run_result result;
    segsim_error error;
    session *const session = session_create(options, &error);

    ck_assert_msg(session, "%s", error.message);
    if (session_open(session, &(input_source){.path = self->capture}, NULL) &&
        result_gather(&result, session)) {
        self->passes_strict = !result_fails(&result.findings, options);
        self->shows_picture = shows_picture(glass, &result.status);
        note_findings(self, &result.findings);
    } else {
        self->findings = line_of(" refused: %s", error.message);
    }
    session_destroy(session);
}

static void run(random_case *self, const case_glass *glass)
{
    run_options options;

    options_start(&options);
    set_option(&options, "strict", "true");
    set_option(&options, "chip", chip_argument(self->plan.fitted));
    set_option(&options, "panel", self->panel);
    set_option(&options, "map", self->map.text);
    set_option(&options, "start", starts_running(self) ? "running" : NULL);
    play_capture(self, glass, &options);
    options_free(&options);
}

random_case run_random_case(bug_set bugs, unsigned seed)
{
    random_case self = {.seed = seed, .capture = scratch("capture.vcd")};
    case_glass glass;

    /* The multiplier keeps the cases of neighbouring seeds from being alike. */
    self.plan.random = ((uint64_t)bugs << 32 | case_number(seed)) * UINT64_C(0x9E3779B97F4A7C15);
    self.plan.random ^= self.plan.random >> 32;

    generate(&self, &glass, bugs);
    while (self.plan.is_excluded) {
        case_glass_free(&glass);
        generate(&self, &glass, bugs);
    }
    run(&self, &glass);
    case_glass_free(&glass);
    return self;
}

/* ---- Reporting ---- */

static const char *keep_file(const random_case *self, const char *path, const char *folder)
{
    const char *const copy = format("%s/%s-%u%s", folder, bug_set_name(self->plan.bugs).text,
                                    self->seed, strrchr(path, '.'));

    expect_exit(0, "mkdir -p '%s' && cp '%s' '%s'", folder, path, copy);
    return copy;
}

static const char *command_of(const random_case *self, const char *folder)
{
    const char *const capture = folder ? keep_file(self, self->capture, folder) : self->capture;
    const char *const panel =
        folder && self->panel_file ? keep_file(self, self->panel_file, folder) : self->panel;
    const char *chip = chip_argument(self->plan.fitted);

    if (folder && self->plan.fitted->family == TARGET_USER_PART) {
        expect_exit(0, "cp '%s' '%s/kept-part.json'", chip, folder);
        chip = format("%s/kept-part.json", folder);
    }
    return format("segsim run --strict --chip %s%s%s%s %s", chip,
                  panel ? format(" --panel %s", panel) : "",
                  self->map.text[0] ? format(" --map %s", self->map.text) : "",
                  starts_running(self) ? " --start running" : "", capture);
}

const char *report_random_case(const random_case *self, const char *folder)
{
    return format("seed %u, bugs: %s; %s\n  causes named: %s; the glass is %s; findings:%s\n  %s",
                  self->seed, bug_set_name(self->plan.bugs).text, self->plan.description.text,
                  bug_set_name(self->causes).text, self->shows_picture ? "right" : "wrong",
                  self->findings.text[0] ? self->findings.text : " none", command_of(self, folder));
}
