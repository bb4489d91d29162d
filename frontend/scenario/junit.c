#include "frontend/scenario/junit.h"

#include <stdlib.h>
#include <string.h>

/* Up to `length` bytes, a line at a time so that only its line breaks survive as controls. */
static void put_escaped(FILE *out, const char *text, size_t length)
{
    const char *const end = text + length;

    while (text < end) {
        char line[4096] = "";
        append_text(line, sizeof line, "%.*s", (int)strcspn(text, "\n"), text);
        text_sanitize(line);
        for (const char *at = line; *at; at++) {
            if (strchr("&<>\"'", *at)) {
                fprintf(out, "&#%d;", *at);
            } else {
                fputc(*at, out);
            }
        }
        text += strcspn(text, "\n");
        if (text < end) {
            fputs("&#10;", out);
            text++;
        }
    }
}

static void put_case(FILE *out, const suite_entry *entry)
{
    const char *const element = entry->outcome == SCENARIO_FAILED ? "failure" : "error";
    const char *const first_line = entry->log + strspn(entry->log, " ");

    fputs("    <testcase classname=\"segsim\" name=\"", out);
    put_escaped(out, entry->path, strlen(entry->path));
    fputs("\" file=\"", out);
    put_escaped(out, entry->path, strlen(entry->path));
    if (entry->outcome == SCENARIO_PASSED && !entry->log[0]) {
        fputs("\"/>\n", out);
        return;
    }
    if (entry->outcome == SCENARIO_PASSED) {
        fputs("\">\n      <system-out>", out);
        put_escaped(out, entry->log, strlen(entry->log));
        fputs("</system-out>\n    </testcase>\n", out);
        return;
    }
    fprintf(out, "\">\n      <%s message=\"", element);
    put_escaped(out, first_line, strcspn(first_line, "\n"));
    fputs("\">", out);
    put_escaped(out, entry->log, strlen(entry->log));
    fprintf(out, "</%s>\n    </testcase>\n", element);
}

void junit_write(FILE *out, const suite *self)
{
    char counts[128];

    snprintf(counts, sizeof counts, "name=\"segsim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
             self->count, suite_count(self, SCENARIO_FAILED), suite_count(self, SCENARIO_BROKEN));
    fprintf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite %s>\n",
            counts, counts);
    for (size_t i = 0; i < self->count; i++) {
        put_case(out, &self->entries[i]);
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
}
