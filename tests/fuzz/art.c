/* Checks a drawing and binds its shapes. The XML is libxml2's to parse, and the painting librsvg's.
 */
#include "frontends/panel/artwork/binding.h"
#include "frontends/panel/artwork/document.h"
#include "tests/fuzz/fuzz.h"

static bool bind(xmlDoc *document, struct error *error)
{
    segsim_board *board = fuzz_board(0);
    struct drawing drawing = {0};
    struct text unshaped = {0};
    struct binding binding = {&drawing, board, "fuzz.svg", error, NULL, 0};
    segsim_set_glass(board, "pca8561-ard");
    const bool bound = art_bind(&binding, document);
    if (bound) {
        art_hide_shapes(&binding);
        art_show_shapes(&binding);
        art_regroup(document);
        art_list_unshaped(&drawing, board, &unshaped);
    }
    free(binding.groups);
    text_free(&unshaped);
    drawing_free(&drawing);
    segsim_free(board);
    return bound;
}

static void ignore_link(void *context, const char *path)
{
    (void)context, (void)path;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = fuzz_file(data, size);
    struct error error = {0};
    xmlDoc *document = art_read(path, &error);
    if (!document || !art_check_limits(document, &error) || !bind(document, &error))
        fuzz_require_message(error.text);
    if (document)
        art_list_links(path, ignore_link, NULL);
    xmlFreeDoc(document);
    return 0;
}
