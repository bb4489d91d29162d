/* The SDL window. All that it shows and does is the viewer's; this is only the shell around it. */

#include <SDL.h>
#include <stdatomic.h>
#include <stdio.h>

#include "frontend/window/viewer.h"

enum {
    WIDTH = 1280,
    HEIGHT = 800,
    LEAST_WIDTH = 480,
    LEAST_HEIGHT = 320,
    FRAME_MS = 16,
    IDLE_MS = 250
};

typedef struct {
    viewer viewer;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    cairo_surface_t *surface;
    text_line title;
} shell;

/* SDL has one event queue for the process, so these are the process's too. */
static atomic_bool can_wake;
static atomic_bool woken;

static void wake(void)
{
    if (can_wake && !atomic_exchange(&woken, true)) {
        SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    }
}

/* Device pixels to one of SDL's window units: over 1 on Wayland and macOS. */
static double window_scale(const shell *shell)
{
    int units = 1;
    int pixels = 1;
    SDL_GetWindowSize(shell->window, &units, NULL);
    SDL_GetRendererOutputSize(shell->renderer, &pixels, NULL);
    return (double)pixels / SDL_max(units, 1);
}

/* Device pixels to a point. X11 counts in device pixels, so there the user's scale is asked. */
static double density(const shell *shell)
{
    const char *const stated =
        SDL_getenv("SEGSIM_SCALE") ? SDL_getenv("SEGSIM_SCALE") : SDL_getenv("GDK_SCALE");
    const double scale = stated ? SDL_atof(stated) : 0;
    return scale >= 0.5 && scale <= 4 ? scale : window_scale(shell);
}

static bool open_window(shell *shell, segsim_error *error)
{
    SDL_Rect screen = {0, 0, WIDTH, HEIGHT};

    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* With no display SDL falls back on a driver that shows nothing, unless that was asked for. */
    if (SDL_Init(SDL_INIT_VIDEO) != 0 ||
        (!SDL_getenv("SDL_VIDEODRIVER") && (!strcmp(SDL_GetCurrentVideoDriver(), "offscreen") ||
                                            !strcmp(SDL_GetCurrentVideoDriver(), "dummy")))) {
        return FAIL(error,
                    "there is no display to open a window on; `segsim run --png FILE` needs none");
    }
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        /* Cairo has done the drawing. Loading OpenGL to copy it would only cost time. */
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
    }
    SDL_GetDisplayUsableBounds(0, &screen);
    shell->window = SDL_CreateWindow("segsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                     SDL_min(WIDTH, screen.w), SDL_min(HEIGHT, screen.h),
                                     SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    shell->renderer = shell->window ? SDL_CreateRenderer(shell->window, -1, 0) : NULL;
    if (!shell->renderer) {
        return FAIL(error, "cannot open a window: %s", SDL_GetError());
    }
    const double scale = density(shell) / window_scale(shell);
    if (scale > 1) {
        SDL_SetWindowSize(shell->window, SDL_min((int)(WIDTH * scale), screen.w),
                          SDL_min((int)(HEIGHT * scale), screen.h));
        SDL_SetWindowPosition(shell->window, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    }
    SDL_SetWindowMinimumSize(shell->window, (int)(LEAST_WIDTH * scale),
                             (int)(LEAST_HEIGHT * scale));
    can_wake = true;
    return true;
}

static void drop_canvas(shell *shell)
{
    if (shell->texture) {
        SDL_DestroyTexture(shell->texture);
    }
    cairo_surface_destroy(shell->surface);
    shell->texture = NULL;
    shell->surface = NULL;
}

static void draw(shell *shell)
{
    int width = 0;
    int height = 0;

    SDL_GetRendererOutputSize(shell->renderer, &width, &height);
    if (!shell->surface || cairo_image_surface_get_width(shell->surface) != width ||
        cairo_image_surface_get_height(shell->surface) != height) {
        drop_canvas(shell);
        shell->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
        shell->texture = SDL_CreateTexture(shell->renderer, SDL_PIXELFORMAT_RGB888,
                                           SDL_TEXTUREACCESS_STREAMING, width, height);
    }
    viewer_draw(&shell->viewer, shell->surface, density(shell));
    cairo_surface_flush(shell->surface);
    SDL_UpdateTexture(shell->texture, NULL, cairo_image_surface_get_data(shell->surface),
                      cairo_image_surface_get_stride(shell->surface));
    SDL_RenderCopy(shell->renderer, shell->texture, NULL, NULL);
    SDL_RenderPresent(shell->renderer);

    const text_line title = viewer_title(&shell->viewer);
    if (strcmp(title.text, shell->title.text) != 0) {
        shell->title = title;
        SDL_SetWindowTitle(shell->window, title.text);
    }
}

static void take_key(shell *shell, const SDL_KeyboardEvent *event)
{
    static const SDL_Keycode named[] = {SDLK_LEFT, SDLK_RIGHT, SDLK_UP,     SDLK_DOWN,
                                        SDLK_HOME, SDLK_END,   SDLK_ESCAPE, SDLK_TAB};
    int key = event->keysym.sym < 127 ? event->keysym.sym : 0;

    for (size_t i = 0; i < COUNT_OF(named); i++) {
        key = event->keysym.sym == named[i] ? KEY_LEFT + (int)i : key;
    }
    if (event->keysym.sym >= SDLK_F1 && event->keysym.sym <= SDLK_F12) {
        key = KEY_F1 + event->keysym.sym - SDLK_F1;
    }
    viewer_key(&shell->viewer, key, event->state == SDL_PRESSED,
               (event->keysym.mod & KMOD_SHIFT) != 0);
}

static void take_pointer(shell *shell, pointer_action action, int x, int y)
{
    const double scale = window_scale(shell) / density(shell);
    viewer_pointer(&shell->viewer, action, x * scale, y * scale);
}

static void take_event(shell *shell, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        shell->viewer.quit = true;
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !shell->viewer.dragged.action) {
            take_pointer(shell, POINTER_MOVES, -1, -1);
        }
        shell->viewer.stale = true;
        break;
    case SDL_TEXTINPUT:
        viewer_type(&shell->viewer, event->text.text[0]);
        break;
    case SDL_MOUSEMOTION:
        take_pointer(shell, POINTER_MOVES, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (event->button.button == SDL_BUTTON_LEFT) {
            take_pointer(shell, event->button.state == SDL_PRESSED ? POINTER_DOWN : POINTER_UP,
                         event->button.x, event->button.y);
        }
        break;
    case SDL_MOUSEWHEEL:
        viewer_wheel(&shell->viewer, event->wheel.y);
        break;
    case SDL_DROPFILE:
        viewer_drop(&shell->viewer, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        take_key(shell, &event->key);
        break;
    default:
        break;
    }
}

static void run(shell *shell)
{
    uint64_t last_ms = SDL_GetTicks64();
    bool busy = true;

    while (!shell->viewer.quit) {
        SDL_Event event;
        /* At rest nothing is drawn, and the loop wakes only for events and to notice a signal. */
        if (!busy) {
            SDL_WaitEventTimeout(NULL, IDLE_MS);
            last_ms = SDL_GetTicks64();
        }
        while (SDL_PollEvent(&event)) {
            take_event(shell, &event);
        }
        woken = false;
        const uint64_t now_ms = SDL_GetTicks64();
        busy = viewer_tick(&shell->viewer, MILLISECONDS(now_ms - last_ms));
        last_ms = now_ms;
        if (shell->viewer.stale) {
            draw(shell);
            SDL_Delay((uint32_t)max64(FRAME_MS - (int64_t)(SDL_GetTicks64() - now_ms), 0));
        }
    }
}

static bool window_show(const window_options *options, const input_source *source,
                        segsim_error *error)
{
    shell *const shell = calloc(1, sizeof *shell);
    if (!shell) {
        return OUT_OF_MEMORY(error);
    }
    bool good =
        viewer_open(&shell->viewer, options, source, wake, error) && open_window(shell, error);
    if (good) {
        if (options->print_keys) {
            puts("# ready");
            fflush(stdout);
        }
        run(shell);
        good =
            !shell->viewer.failure.message[0] || FAIL(error, "%s", shell->viewer.failure.message);
    }
    viewer_close(&shell->viewer);
    can_wake = false;
    drop_canvas(shell);
    if (shell->renderer) {
        SDL_DestroyRenderer(shell->renderer);
    }
    if (shell->window) {
        SDL_DestroyWindow(shell->window);
    }
    SDL_Quit();
    free(shell);
    return good;
}

const window_module segsim_window_module = {.version = SEGSIM_VERSION, .show = window_show};
