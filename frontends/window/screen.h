/* An SDL2 window as a cairo surface. */
#ifndef FRONTENDS_WINDOW_SCREEN_H
#define FRONTENDS_WINDOW_SCREEN_H

#include "support/error.h"

#include <SDL.h>
#include <cairo.h>

struct screen {
    SDL_Window *window;
    cairo_surface_t *canvas;
    int width, height;      /* in pixels */
    double density;         /* pixels per point */
    double pointer_scale;   /* pixels per unit of SDL's mouse positions */
    double desktop_density; /* where the system leaves scaling to each program, as X11 does */
};

/* Sizes are in points. */
bool screen_open(struct screen *screen, int width, int height, int min_width, int min_height,
                 struct error *error);
void screen_close(struct screen *screen);
/* Fits the canvas to the window. True if it is a new one, which needs painting whole. */
bool screen_fit(struct screen *screen);
/* Shows the canvas from a pixel row down. */
void screen_present(struct screen *screen, int top);

#endif
