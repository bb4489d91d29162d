/* Cuts a VCD into words, for its header and its changes alike. */
#include "traces/formats/vcd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static inline bool is_space(char c)
{
    return (uint8_t)c <= ' ' && c != '\0';
}

void vcd_skip_space(stream *input)
{
    for (; is_space(*input->at); input->at++) {
        if (*input->at == '\n') {
            input->line++;
        }
    }
}

char *vcd_word(trace *trace)
{
    stream *const input = &trace->input;
    size_t length;

    do {
        vcd_skip_space(input);
        for (length = 0; (uint8_t)input->at[length] > ' '; length++) {
        }
    } while (input->at + length == input->end && stream_fill(input));
    if (input->failed || input->at == input->end) {
        return NULL;
    }
    if (input->at + length < input->end && input->at[length] == '\0') {
        set_error_at(trace->error, trace->name, input->line, "the file holds a NUL byte");
        input->failed = true;
        return NULL;
    }
    vcd_reader *const reader = trace->state;
    if (!GROW(reader->word, reader->word_capacity, length + 1)) {
        input->failed = !OUT_OF_MEMORY(trace->error);
        return NULL;
    }
    memcpy(reader->word, input->at, length);
    reader->word[length] = '\0';
    input->at += length;
    input->unterminated = input->at == input->end;
    return reader->word;
}

bool vcd_section(trace *trace, char *text, size_t size)
{
    text[0] = '\0';
    for (const char *word = vcd_word(trace); word; word = vcd_word(trace)) {
        if (text_equal(word, "$end")) {
            return true;
        }
        append_text(text, size, "%s%s", text[0] ? " " : "", word);
    }
    return false;
}

bool vcd_number(const char *digits, double *value)
{
    char *end;

    *value = strtod(digits, &end);
    return end != digits && *end == '\0';
}

float vcd_volts(double value)
{
    return isnan(value) ? NAN : (float)fmax(fmin(value, 1e38), -1e38);
}
