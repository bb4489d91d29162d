/* .bus scripts: an assembler's lines of data, such as ".db $EA, $C0 ; reset". */
#include "traces/formats/script_source.h"

#include <string.h>

char *script_data_operands(char *line)
{
    static const char *const directives[] = {"db ",   ".db ", ".byte ", "defb ",
                                             "dc.b ", "dcb ", "fcb "};

    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (text_starts_with(line, directives[i])) {
            return line + strlen(directives[i]);
        }
    }
    return NULL;
}

bool source_take_operands(script_source *source, char *operands)
{

    for (bool more = true; more;) {
        char *end = operands;
        while (*end && *end != ',' && *end != ';') {
            end += script_character_length(end);
        }
        more = *end == ',';
        *end = '\0';
        if (!source_add_expression(source, text_trim(operands), SYNTAX_ASSEMBLER,
                                   source->input->line)) {
            return false;
        }
        operands = end + 1;
    }
    return true;
}
