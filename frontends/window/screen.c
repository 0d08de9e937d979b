#include "frontends/window/state.h"

#include <stdlib.h>

/* The desktop adds it above the window, which must leave room for it on a small screen. */
#define TITLE_BAR 40

/* SDL falls back on these when there is no display, and would show nothing. */
static bool has_display(void)
{
    static const char *const headless[] = {"offscreen", "dummy", "evdev", NULL};
    const char *driver = SDL_GetCurrentVideoDriver();
    const char *asked = getenv("SDL_VIDEODRIVER");
    return driver && (text_find(driver, headless) < 0 || (asked && *asked));
}

static double desktop_density(void)
{
    const char *gdk_scale = getenv("GDK_SCALE");
    float dpi = 0;
    if (!text_equal(SDL_GetCurrentVideoDriver(), "x11"))
        return 1;
    if (gdk_scale && *gdk_scale >= '1' && *gdk_scale <= '4')
        return *gdk_scale - '0';
    return SDL_GetDisplayDPI(0, NULL, &dpi, NULL) == 0 ? fmin(fmax(floor(dpi / 48.0) / 2, 1), 4)
                                                       : 1;
}

bool screen_open(struct screen *screen, int width, int height, int min_width, int min_height,
                 struct error *error)
{
    SDL_Rect desktop = {0, 0, INT32_MAX, INT32_MAX};
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    const bool named = getenv("DISPLAY") || getenv("WAYLAND_DISPLAY") || getenv("SDL_VIDEODRIVER");
    if (!named || SDL_InitSubSystem(SDL_INIT_VIDEO) != 0 || !has_display()) {
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        return FAIL(
            error, "there is no display to open a window on; --png FILE saves the picture instead");
    }
    /* cairo has done the drawing, and X11 can take the pixels without OpenGL. */
    if (text_equal(SDL_GetCurrentVideoDriver(), "x11"))
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    const double density = screen->desktop_density = desktop_density();
    SDL_GetDisplayUsableBounds(0, &desktop);
    screen->window = SDL_CreateWindow("segsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                      (int)fmin(width * density, desktop.w),
                                      (int)fmin(height * density, desktop.h - TITLE_BAR * density),
                                      SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (!screen->window) {
        error_set(error, "cannot open a window: %s; --png FILE saves the picture instead",
                  SDL_GetError());
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        return false;
    }
    SDL_SetWindowMinimumSize(screen->window, (int)(min_width * density),
                             (int)(min_height * density));
    SDL_StopTextInput();
    return true;
}

void screen_close(struct screen *screen)
{
    cairo_surface_destroy(screen->canvas);
    SDL_DestroyWindow(screen->window);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
}

bool screen_fit(struct screen *screen)
{
    const SDL_Surface *surface = SDL_GetWindowSurface(screen->window);
    int width = 1;
    int height = 1;
    SDL_GetWindowSize(screen->window, &width, &height);
    const int pixels_wide = surface ? surface->w : width;
    const int pixels_high = surface ? surface->h : height;
    if (screen->canvas && pixels_wide == screen->width && pixels_high == screen->height)
        return false;
    cairo_surface_destroy(screen->canvas);
    screen->canvas = cairo_image_surface_create(CAIRO_FORMAT_RGB24, pixels_wide, pixels_high);
    screen->width = pixels_wide;
    screen->height = pixels_high;
    screen->pointer_scale = (double)pixels_wide / width;
    screen->density = screen->pointer_scale * screen->desktop_density;
    return true;
}

void screen_present(struct screen *screen, int top)
{
    SDL_Surface *surface = SDL_GetWindowSurface(screen->window);
    SDL_Rect area = {0, top, screen->width, screen->height - top};
    cairo_surface_flush(screen->canvas);
    unsigned char *pixels = cairo_image_surface_get_data(screen->canvas);
    SDL_Surface *source =
        pixels ? SDL_CreateRGBSurfaceWithFormatFrom(pixels, screen->width, screen->height, 32,
                                                    cairo_image_surface_get_stride(screen->canvas),
                                                    SDL_PIXELFORMAT_RGB888)
               : NULL;
    if (surface && source && SDL_BlitSurface(source, &area, surface, &area) == 0)
        SDL_UpdateWindowSurfaceRects(screen->window, &area, 1);
    SDL_FreeSurface(source);
}
