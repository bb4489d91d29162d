#include "frontend/draw/drawing.h"

#include <stdlib.h>
#include <string.h>

static bool add_piece(drawing *drawing, piece piece)
{
    if (!GROW(drawing->pieces, drawing->piece_capacity, drawing->piece_count + 1)) {
        return false;
    }
    drawing->pieces[drawing->piece_count++] = piece;
    return true;
}

static bool add_pieces_of(drawing *drawing, const panel_element *element)
{
    if (element->type == ELEMENT_KEY) {
        return add_piece(drawing,
                         (piece){.kind = PIECE_KEY, .id = element->key, .element = element});
    }
    if (element->type == ELEMENT_LED) {
        return element->backlight ||
               add_piece(drawing,
                         (piece){.kind = PIECE_LED, .id = element->output, .element = element});
    }
    if (element->pixel_count == 0 &&
        (element->type == ELEMENT_LABEL || element->type == ELEMENT_POLYGON)) {
        return add_piece(drawing, (piece){.kind = PIECE_PRINT, .element = element});
    }
    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        const piece stroke = {.id = element->pixels[slot], .element = element, .slot = slot};
        if (stroke.id != NO_PIXEL && !add_piece(drawing, stroke)) {
            return false;
        }
    }
    return true;
}

static bool add_artwork_piece(drawing *drawing, unsigned index)
{
    const artwork_shape shape = drawing->artwork->shapes[index];
    piece piece = {.id = shape.pixel, .slot = index, .in_artwork = true};

    if (shape.pixel == NO_PIXEL) {
        piece.element = &drawing->panel->elements[shape.element];
        piece.kind = piece.element->type == ELEMENT_KEY ? PIECE_KEY : PIECE_LED;
        piece.id = piece.kind == PIECE_KEY ? piece.element->key : piece.element->output;
    }
    return add_piece(drawing, piece);
}

bool drawing_start(drawing *drawing, const glass_design *design, segsim_error *error)
{
    const panel *const panel = design->panel;

    *drawing = (struct drawing){.part = design->part, .panel = panel, .artwork = design->artwork};
    for (unsigned i = 0; design->artwork && i < design->artwork->count; i++) {
        if (!add_artwork_piece(drawing, i)) {
            return OUT_OF_MEMORY(error);
        }
    }
    for (size_t i = 0; i < panel->count; i++) {
        if (panel->elements[i].placed && !add_pieces_of(drawing, &panel->elements[i])) {
            return OUT_OF_MEMORY(error);
        }
    }
    return true;
}

void drawing_free(drawing *drawing)
{
    drawing_free_rendering(drawing);
    free(drawing->pieces);
    memset(drawing, 0, sizeof *drawing);
}
