/* Gives the diagnosis what it needs of a device: its panel, and the other parts to try. */
#include "frontend/device.h"

#include "models/catalogue.h"

struct other_part {
    const part *part;
    layout layout;
};

/* The catalogue lists a family's parts together, the one with most pins first. */
static bool stands_for_another_family(const device *self, size_t index)
{
    const part_family *const family = catalogue_part(index)->family;

    return family != self->setup.part->family &&
           (index == 0 || family != catalogue_part(index - 1)->family);
}

void device_load_other_parts(device *self)
{
    size_t capacity = 0;
    segsim_error ignored;

    for (size_t i = 0; catalogue_part(i); i++) {
        if (!stands_for_another_family(self, i) ||
            !GROW(self->other_parts, capacity, self->other_part_count + 1)) {
            continue;
        }
        struct other_part *const other = &self->other_parts[self->other_part_count];
        other->part = catalogue_part(i);
        if (!other->part->family->frames ||
            layout_load(&other->layout, NULL, other->part, &ignored)) {
            self->other_part_count++;
        }
    }
}

bool device_other_part(device *self, size_t index, chip_setup *setup)
{

    if (!self->other_parts) {
        device_load_other_parts(self);
    }
    if (!self->other_parts || index >= self->other_part_count) {
        return false;
    }
    *setup = sim_default_setup(self->other_parts[index].part);
    setup->layout = &self->other_parts[index].layout;
    return true;
}

static bool set_up_other_part(void *context, size_t index, chip_setup *setup)
{
    return device_other_part(context, index, setup);
}

static const panel *users_panel(const device *self)
{
    return self->setup.has_panel ? &self->panel : NULL;
}

void device_diagnose(device *self, const excerpt *input, diagnosis *result)
{
    diagnose(result, input,
             &(diagnosis_options){
                 .panel = users_panel(self), .other_part = set_up_other_part, .context = self});
}

void device_conclude(const device *self, const simulator *sim, const diagnosis *diagnosis,
                     findings *log)
{
    sim_conclusions(sim, log);
    diagnosis_report(diagnosis, log);
    if (diagnosis->count == 0) {
        diagnosis_add_remarks(log, sim, users_panel(self));
    }
}
