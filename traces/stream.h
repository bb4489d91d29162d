/* The one place where input bytes are read: from a file or a pipe, through gzip and UTF-16 where
 * the content says so, into a buffer of fixed size. */
#ifndef TRACES_STREAM_H
#define TRACES_STREAM_H

#include <stdatomic.h>

#include "sim/util/error.h"

enum {
    LINE_LIMIT = 1 << 20,
    STREAM_PADDING = 128 /* zero bytes after `end`, so that parsers may read a block at a time */
};

/* Which code may read an input. All give the same result, and the tests compare them. */
typedef enum {
    PATHS_FASTEST,  /* also vector instructions and ISA-L, where they are at hand */
    PATHS_PORTABLE, /* those fast paths that are plain C */
    PATHS_PLAIN     /* no fast path */
} code_paths;

typedef struct {
    const char *name;
    segsim_error *error;
    int descriptor;
    bool is_file; /* and so has a size, and can be read at any offset */
    bool is_folder;
    const atomic_bool *stop;
    bool live;
    int64_t size;
    int64_t origin; /* where in its file it began; standard input may have been read from */
    atomic_int_least64_t position;

    char *buffer;
    char *at, *end; /* what is read and not yet used */
    bool drained;   /* nothing will follow `end` */
    bool failed;
    bool cut;          /* compressed data ended too soon */
    int64_t line;      /* of the last line handed out */
    char ending;       /* that line's: a newline, or a carriage return that stood alone */
    bool unterminated; /* that line had no newline */

    struct stream_layers *layers;
} stream;

/* "-" is standard input. Reads enough to tell the format by. Close the stream whether or not this
 * works. With `stop`, a pipe is live: what has come is used at once, and setting the flag ends a
 * wait for more. */
bool stream_open(stream *input, const char *path, const atomic_bool *stop, code_paths paths,
                 segsim_error *error);
void stream_close(stream *input);

/* For a binary format: a new descriptor at the start of the file, or -1 if this is no plain file.
 */
int stream_reopen(stream *input);

/* Reads more behind the unused bytes, which move. False at the end, or with `failed` set. */
bool stream_fill(stream *input);

/* The next line without its ending, valid until the next call. NULL as for stream_fill. */
char *stream_line(stream *input);

bool stream_has_line(const stream *input); /* with no need to read */
bool stream_is_idle(const stream *input);  /* a read would have to wait */

static inline size_t stream_available(const stream *input)
{
    return (size_t)(input->end - input->at);
}

#endif
