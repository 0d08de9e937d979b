#include "frontends/panel/picture.h"

#include "support/output_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PICTURE_SIDE 8000.0
/* Of 255. Less than this is the anti-aliasing of another cairo release, or the tail of a fade. */
#define PIXEL_TOLERANCE 16
#define DIFFERENT_PIXEL 0xFFFF2020U

/* A failed write shows when the stream is flushed. */
static cairo_status_t write_bytes(void *stream, const unsigned char *bytes, unsigned count)
{
    fwrite(bytes, 1, count, stream);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *render(struct segsim_panel *panel)
{
    double width = 0;
    double height = 0;
    panel_size(panel, &width, &height);
    const double scale = fmin(1, MAX_PICTURE_SIDE / fmax(width, height));
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)lround(width * scale), (int)lround(height * scale));
    cairo_t *cr = cairo_create(image);
    panel_paint(panel, cr, scale);
    cairo_destroy(cr);
    return image;
}

static bool write_image(cairo_surface_t *image, FILE *stream, struct error *error)
{
    const cairo_status_t status = cairo_surface_write_to_png_stream(image, write_bytes, stream);
    return status == CAIRO_STATUS_SUCCESS ||
           FAIL(error, "cannot draw the picture: %s", cairo_status_to_string(status));
}

static bool save_image(cairo_surface_t *image, const char *path, struct error *error)
{
    struct output_file file;
    const bool saved = output_open(&file, strcmp(path, "-") == 0 ? "./-" : path, error) &&
                       write_image(image, file.stream, error) && output_commit(&file, error);
    output_discard(&file);
    return saved;
}

bool picture_write(struct segsim_panel *panel, FILE *stream, struct error *error)
{
    cairo_surface_t *image = render(panel);
    const bool written = write_image(image, stream, error);
    cairo_surface_destroy(image);
    return written;
}

bool picture_save(struct segsim_panel *panel, const char *path, struct error *error)
{
    cairo_surface_t *image = render(panel);
    const bool saved = save_image(image, path, error);
    cairo_surface_destroy(image);
    return saved;
}

static uint32_t *row_of(cairo_surface_t *image, int y)
{
    return (uint32_t *)(void *)(cairo_image_surface_get_data(image) +
                                (ptrdiff_t)y * cairo_image_surface_get_stride(image));
}

static bool pixels_differ(uint32_t a, uint32_t b)
{
    for (unsigned shift = 0; shift <= 16; shift += 8)
        if (abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF)) > PIXEL_TOLERANCE)
            return true;
    return false;
}

/* Turns the reference into the difference picture: paled, and red where the two differ. */
static size_t mark_differences(cairo_surface_t *reference, cairo_surface_t *actual)
{
    size_t count = 0;
    cairo_surface_flush(reference);
    cairo_surface_flush(actual);
    for (int y = 0; y < cairo_image_surface_get_height(actual); y++) {
        uint32_t *expected = row_of(reference, y);
        const uint32_t *got = row_of(actual, y);
        for (int x = 0; x < cairo_image_surface_get_width(actual); x++) {
            const bool differs = pixels_differ(expected[x], got[x]);
            count += differs;
            expected[x] = differs ? DIFFERENT_PIXEL : 0xFFC0C0C0U + (got[x] >> 2 & 0x3F3F3F);
        }
    }
    cairo_surface_mark_dirty(reference);
    return count;
}

/* In the format and size of the actual picture, whatever depth or palette the file has. */
static cairo_surface_t *conform(cairo_surface_t *loaded, cairo_surface_t *actual)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, cairo_image_surface_get_width(actual),
                                   cairo_image_surface_get_height(actual));
    cairo_t *cr = cairo_create(image);
    cairo_set_source_surface(cr, loaded, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    return image;
}

static bool compare_images(cairo_surface_t *loaded, cairo_surface_t *actual,
                           const struct picture_difference *comparison, struct text *difference,
                           struct error *error)
{
    const char *path = comparison->path;
    const int width = cairo_image_surface_get_width(actual);
    const int height = cairo_image_surface_get_height(actual);
    cairo_surface_t *reference = conform(loaded, actual);
    bool good =
        (!cairo_surface_status(reference) && !cairo_surface_status(actual)) || FAIL_MEMORY(error);
    const size_t count = good ? mark_differences(reference, actual) : 0;
    if (good && (cairo_image_surface_get_width(loaded) != width ||
                 cairo_image_surface_get_height(loaded) != height))
        text_add(difference,
                 "expected a picture of %d x %d pixels like %s, but the panel has %d x %d",
                 cairo_image_surface_get_width(loaded), cairo_image_surface_get_height(loaded),
                 path, width, height);
    else if ((double)count > comparison->tolerance * width * height)
        text_add(difference, "expected the picture in %s, but %zu pixels (%.2f%%) differ", path,
                 count, 100.0 * (double)count / width / height);
    if (difference->length && comparison->actual_path) {
        text_add(difference, "; see %s and %s", comparison->difference_path,
                 comparison->actual_path);
        good = save_image(reference, comparison->difference_path, error) &&
               save_image(actual, comparison->actual_path, error);
    }
    cairo_surface_destroy(reference);
    return good;
}

bool picture_compare(struct segsim_panel *panel, const struct picture_difference *comparison,
                     struct text *difference, struct error *error)
{
    const char *path = comparison->path;
    cairo_surface_t *loaded = cairo_image_surface_create_from_png(path);
    cairo_surface_t *actual = render(panel);
    const bool compared = cairo_surface_status(loaded) == CAIRO_STATUS_SUCCESS
                              ? compare_images(loaded, actual, comparison, difference, error)
                              : FAIL(error, "%s is not a PNG picture that can be read", path);
    cairo_surface_destroy(loaded);
    cairo_surface_destroy(actual);
    return compared;
}
