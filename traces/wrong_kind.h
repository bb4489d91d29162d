/* Names a file that is no input of segsim's, and tells the user's next step. */
#ifndef TRACES_WRONG_KIND_H
#define TRACES_WRONG_KIND_H

#include "traces/trace.h"

/* For a binary file or an archive that no format recognises. Never NULL. */
const char *wrong_binary_message(const trace *trace);

/* For a file that begins like text. NULL if it may be a capture or a script. */
const char *wrong_text_message(const trace *trace);

#endif
