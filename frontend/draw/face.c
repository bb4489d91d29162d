#include "frontend/draw/face.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontend/draw/shapes.h"

static bool add_piece(face *face, piece piece)
{
    if (!GROW(face->pieces, face->piece_capacity, face->piece_count + 1)) {
        return false;
    }
    face->pieces[face->piece_count++] = piece;
    return true;
}

static bool add_pieces_of(face *face, const panel_element *element)
{
    if (element->type == ELEMENT_KEY) {
        return add_piece(face, (piece){.kind = PIECE_KEY, .id = element->key, .element = element});
    }
    if (element->type == ELEMENT_LED) {
        return element->backlight ||
               add_piece(face,
                         (piece){.kind = PIECE_LED, .id = element->output, .element = element});
    }
    if (element->pixel_count == 0 &&
        (element->type == ELEMENT_LABEL || element->type == ELEMENT_POLYGON)) {
        return add_piece(face, (piece){.kind = PIECE_PRINT, .element = element});
    }
    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        const piece stroke = {.id = element->pixels[slot], .element = element, .slot = slot};
        if (stroke.id != NO_PIXEL && !add_piece(face, stroke)) {
            return false;
        }
    }
    return true;
}

static bool add_artwork_piece(face *face, unsigned index)
{
    const artwork_shape shape = face->artwork.shapes[index];
    piece piece = {.id = shape.pixel, .slot = index, .in_artwork = true};

    if (shape.pixel == NO_PIXEL) {
        piece.element = &face->panel.elements[shape.element];
        piece.kind = piece.element->type == ELEMENT_KEY ? PIECE_KEY : PIECE_LED;
        piece.id = piece.kind == PIECE_KEY ? piece.element->key : piece.element->output;
    }
    return add_piece(face, piece);
}

static bool load_panel(panel *panel, const char *name, const part *part, segsim_error *error)
{
    const char *const extension = name ? strrchr(name, '.') : NULL;

    if (extension && strcasecmp(extension, ".svg") == 0) {
        panel->artwork_path = strdup(name);
        return panel->artwork_path || OUT_OF_MEMORY(error);
    }
    return name ? panel_load(panel, name, part, error)
                : arrange_grid(panel, part) || OUT_OF_MEMORY(error);
}

bool face_load(face *face, const char *name, const part *part, segsim_error *error)
{
    memset(face, 0, sizeof *face);
    face->part = part;
    face->is_grid = !name;
    panel_start(&face->panel);
    if (!load_panel(&face->panel, name, part, error) ||
        (face->panel.artwork_path && !artwork_read(&face->artwork, &face->panel, part, error))) {
        return false;
    }
    arrange_panel(&face->panel);
    for (unsigned i = 0; i < face->artwork.count; i++) {
        if (!add_artwork_piece(face, i)) {
            return OUT_OF_MEMORY(error);
        }
    }
    for (size_t i = 0; i < face->panel.count; i++) {
        if (face->panel.elements[i].placed && !add_pieces_of(face, &face->panel.elements[i])) {
            return OUT_OF_MEMORY(error);
        }
    }
    return true;
}

void face_free(face *face)
{
    face_forget_rendering(face);
    artwork_free(&face->artwork);
    free(face->pieces);
    panel_free(&face->panel);
    memset(face, 0, sizeof *face);
}
