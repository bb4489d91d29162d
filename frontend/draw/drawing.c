#include "frontend/draw/drawing.h"

#include <stdlib.h>
#include <string.h>

static bool add_piece(drawing *self, piece piece)
{
    if (!GROW(self->pieces, self->piece_capacity, self->piece_count + 1)) {
        return false;
    }
    self->pieces[self->piece_count++] = piece;
    return true;
}

static bool add_pieces_of(drawing *self, const panel_element *element)
{
    if (element->type == ELEMENT_KEY) {
        return add_piece(self, (piece){.kind = PIECE_KEY, .id = element->key, .element = element});
    }
    if (element->type == ELEMENT_LED) {
        return element->backlight ||
               add_piece(self,
                         (piece){.kind = PIECE_LED, .id = element->output, .element = element});
    }
    if (element->pixel_count == 0 &&
        (element->type == ELEMENT_LABEL || element->type == ELEMENT_POLYGON)) {
        return add_piece(self, (piece){.kind = PIECE_PRINT, .element = element});
    }
    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        const piece stroke = {
            .kind = PIECE_PIXEL, .id = element->pixels[slot], .element = element, .slot = slot};
        if (stroke.id != NO_PIXEL && !add_piece(self, stroke)) {
            return false;
        }
    }
    return true;
}

static bool add_artwork_piece(drawing *self, unsigned index)
{
    const artwork_shape shape = self->artwork->shapes[index];
    piece piece = {.kind = PIECE_PIXEL, .id = shape.pixel, .slot = index, .in_artwork = true};

    if (shape.pixel == NO_PIXEL) {
        piece.element = &self->panel->elements[shape.element];
        if (piece.element->type == ELEMENT_KEY) {
            piece.kind = PIECE_KEY;
            piece.id = piece.element->key;
        } else {
            piece.kind = PIECE_LED;
            piece.id = piece.element->output;
        }
    }
    return add_piece(self, piece);
}

bool drawing_start(drawing *self, const glass_design *design, segsim_error *error)
{
    const panel *const panel = design->panel;

    *self = (drawing){.part = design->part, .panel = panel, .artwork = design->artwork};
    for (unsigned i = 0; design->artwork && i < design->artwork->count; i++) {
        if (!add_artwork_piece(self, i)) {
            return OUT_OF_MEMORY(error);
        }
    }
    for (size_t i = 0; i < panel->count; i++) {
        if (panel->elements[i].placed && !add_pieces_of(self, &panel->elements[i])) {
            return OUT_OF_MEMORY(error);
        }
    }
    return true;
}

void drawing_free(drawing *self)
{
    drawing_free_rendering(self);
    free(self->pieces);
    memset(self, 0, sizeof *self);
}
