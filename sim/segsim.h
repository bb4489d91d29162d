/* segsim: a pin-accurate simulator of ROHM's segment LCD drivers. */
#ifndef SEGSIM_H
#define SEGSIM_H

#define SEGSIM_VERSION "0.1.0"
#define SEGSIM_MESSAGE_SIZE 512

/* Why a call failed, with the file and line where there is one. */
typedef struct segsim_error {
    char message[SEGSIM_MESSAGE_SIZE];
} segsim_error;

typedef enum segsim_severity { SEGSIM_NOTE, SEGSIM_WARNING, SEGSIM_ERROR } segsim_severity;

#endif
