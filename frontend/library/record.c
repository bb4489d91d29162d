/* segsim.h: recording a VCD. */
#include <stdlib.h>

#include "frontend/library/library.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

typedef struct {
    follower follower;
    outfile out;
    vcd_writer writer;
} recorder;

static bool finish(follower *follower, segsim *chip)
{
    recorder *const self = (recorder *)follower;

    vcd_writer_flush(&self->writer, &chip->sim);
    sim_detach(&chip->sim, &self->writer.observer);
    const bool whole = outfile_commit(&self->out, &chip->error);
    free(self);
    return whole;
}

bool segsim_record_vcd(segsim *chip, const char *path)
{
    if (!path || chip->followers[FOLLOWER_VCD]) {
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
    self->follower = (follower){.finish = finish};
    vcd_writer_attach(&self->writer, &chip->sim, true, vcd_to_outfile, &self->out);
    chip->followers[FOLLOWER_VCD] = &self->follower;
    return true;
}

bool segsim_finish_vcd(segsim *chip)
{
    return chip->followers[FOLLOWER_VCD] ? api_finish(chip, FOLLOWER_VCD)
                                         : FAIL(&chip->error, "no VCD is being recorded");
}
