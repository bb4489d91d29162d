#include "sim/util/ini.h"

#include <string.h>

#include "sim/util/text.h"

/* Where the value starts if the line is "KEY = VALUE", or NULL. */
static const char *value_in(const char *line, const char *key)
{
    if (strncmp(line, key, strlen(key)) != 0) {
        return NULL;
    }
    const char *sign = line + strlen(key);
    sign += strspn(sign, " \t");
    return *sign == '=' ? sign + 1 + strspn(sign + 1, " \t") : NULL;
}

static void copy_unescaped(const char *at, char *value, size_t size)
{
    size_t length = 0;

    for (; *at && *at != '\r' && *at != '\n' && length + 1 < size; at++) {
        char character = *at;
        if (character == '\\' && at[1] > ' ') {
            at++;
            character = (char)(strchr("snt", *at) ? ' ' : *at);
        }
        value[length++] = character;
    }
    value[length] = '\0';
    text_trim(value);
}

bool ini_value(const char *text, const char *key, char *value, size_t size)
{
    for (const char *line = text; *line; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        const char *const start = value_in(line, key);
        if (start) {
            copy_unescaped(start, value, size);
            return true;
        }
    }
    return false;
}
