/* .bus scripts: takes a line apart. */
#include "traces/formats/script.h"

#include <string.h>

char *script_word(char **rest)
{
    char *const word = *rest + strspn(*rest, " \t");
    char *const end = word + strcspn(word, " \t");
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return *word ? word : NULL;
}

const char *script_setting(const char *word, const char *key)
{
    const size_t length = strlen(key);
    return text_starts_with(word, key) && word[length] == '=' ? word + length + 1 : NULL;
}
