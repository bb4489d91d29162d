/* segsim.h: recording a VCD. */
#include <stdlib.h>

#include "frontend/library/library.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

typedef struct recorder {
    outfile out;
    vcd_writer writer;
} recorder;

bool segsim_record_vcd(segsim *chip, const char *path)
{
    if (!path || chip->recorder) {
        return FAIL(&chip->error, "a VCD needs a path, and only one is recorded at a time");
    }
    recorder *const self = malloc(sizeof *self);
    if (!self) {
        return OUT_OF_MEMORY(&chip->error);
    }
    if (!outfile_open(&self->out, path, &chip->error)) {
        free(self);
        return false;
    }

    vcd_writer_attach(&self->writer, &chip->sim, true, vcd_to_outfile, &self->out);
    chip->recorder = self;
    return true;
}

bool segsim_finish_vcd(segsim *chip)
{
    recorder *const self = chip->recorder;

    if (!self) {
        return FAIL(&chip->error, "no VCD is being recorded");
    }
    vcd_writer_flush(&self->writer, &chip->sim);
    sim_detach(&chip->sim, &self->writer.observer);
    const bool whole = outfile_commit(&self->out, &chip->error);
    free(self);
    chip->recorder = NULL;
    return whole;
}
