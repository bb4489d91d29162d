#include "frontend/run/file_kinds.h"

#include <string.h>

#include "frontend/review/html.h"
#include "traces/stream.h"

/* Whether a file's text, in any encoding and gzipped or not, begins with one of these. Unless it is
 * NULL, `later` must follow soon. */
static bool text_begins(const char *path, const char *const starts[], const char *later)
{
    stream input;
    bool found = false;

    if (stream_open(&input, path, NULL, PATHS_FASTEST, NULL)) {
        const char *const text = input.at + strspn(input.at, " \t\r\n");
        for (size_t i = 0; starts[i] && !found; i++) {
            found = text_starts_with(text, starts[i]) && (!later || strstr(text, later));
        }
    }
    stream_close(&input);
    return found;
}

static bool is_vcd(const char *path)
{
    /* sigrok-cli puts a META line first. */
    static const char *const starts[] = {"$version", "$date", "$comment",        "$timescale",
                                         "$scope",   "$var",  "META samplerate", NULL};
    return text_begins(path, starts, NULL);
}

static bool is_png(const char *path)
{
    return file_starts_with(path, "\x89PNG");
}

static bool is_gif(const char *path)
{
    return file_starts_with(path, "GIF8");
}

static bool is_html_report(const char *path)
{
    return text_begins(path, (const char *const[]){"<!DOCTYPE html>", NULL}, HTML_GENERATOR);
}

static bool is_screens(const char *path)
{
    return text_begins(path, (const char *const[]){"segsim screens", "#", NULL}, "segsim screens");
}

static bool is_junit(const char *path)
{
    return text_begins(path, (const char *const[]){"<?xml", "<testsuite", NULL}, "<testsuite");
}

const file_kind vcd_file = {.name = "a VCD", .recognise = is_vcd};
const file_kind png_file = {.name = "a PNG", .recognise = is_png};
const file_kind gif_file = {.name = "a GIF", .recognise = is_gif};
const file_kind html_file = {.name = "an HTML report of segsim's", .recognise = is_html_report};
const file_kind screens_file = {.name = "a screens file", .recognise = is_screens};
const file_kind junit_file = {.name = "a JUnit report", .recognise = is_junit};
const file_kind new_scenario_file = {.name = "a new scenario"};
