#include "frontends/mcu/debug/locator.h"

#include "frontends/mcu/debug/own_code.h"
#include "support/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NODES = 1 << 16,
    BUCKETS = 1024,
    MAX_LISTED = 64,   /* frames of one origin */
    SHOWN_FRAMES = 10, /* of a backtrace */
    SHOWN_CALLERS = 4,
};

enum node_kind {
    OUTSIDE_HANDLER,
    IN_HANDLER,
    /*
     * Stands for one of two origins, of which only the debug information can tell the right one:
     * `address` is the origin in a handler, and `caller` the one that began the work.
     */
    UNDECIDED,
};

/* The origins form a tree of calls. Each is the index of its node, and node 0 is unused. */
struct call_node {
    uint32_t address, caller;
    uint32_t next; /* in its bucket */
    enum node_kind kind;
    enum {
        UNJUDGED,
        HAS_OWN_CODE,
        LIBRARY_ONLY
    } verdict;
    bool is_described;
    struct source_frame *frames; /* of this address, with more than one where code is inlined */
    size_t frame_count;
};

struct locator {
    const struct symbols *symbols;
    struct unwinder *unwinder;
    struct call_node *nodes;
    size_t count, capacity;
    uint32_t buckets[BUCKETS];

    const struct source_reader *reader;
    bool has_opened, has_lacked_lines;
    void *source;    /* or NULL */
    char *main_file; /* or NULL, if the user's code has no debug information */
};

/* The frames of an origin, innermost first. */
struct frame_list {
    const struct source_frame *at[MAX_LISTED];
    size_t count;
};

struct locator *locator_new(const struct cpu *cpu, const struct instruction_set *set,
                            const struct symbols *symbols, const struct source_reader *reader)
{
    struct locator *locator = symbols->count ? calloc(1, sizeof *locator) : NULL;
    if (!locator)
        return NULL;
    locator->symbols = symbols;
    locator->reader = reader;
    locator->count = 1;
    locator->unwinder = unwinder_new(cpu, set, symbols);
    if (locator->unwinder)
        return locator;
    free(locator);
    return NULL;
}

static void free_frames(struct source_frame *frames, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(frames[i].file);
        free(frames[i].function);
    }
}

void locator_free(struct locator *locator)
{
    if (!locator)
        return;
    for (size_t i = 1; i < locator->count; i++) {
        free_frames(locator->nodes[i].frames, locator->nodes[i].frame_count);
        free(locator->nodes[i].frames);
    }
    if (locator->source)
        locator->reader->close(locator->source);
    unwinder_free(locator->unwinder);
    free(locator->main_file);
    free(locator->nodes);
    free(locator);
}

/* Numbering. */

static uint32_t node_for(struct locator *locator, uint32_t address, uint32_t caller,
                         enum node_kind kind)
{
    uint32_t *bucket = &locator->buckets[(address / 2 + 31 * caller) % BUCKETS];
    for (uint32_t i = *bucket; i; i = locator->nodes[i].next)
        if (locator->nodes[i].address == address && locator->nodes[i].caller == caller &&
            locator->nodes[i].kind == kind)
            return i;
    struct call_node *nodes =
        locator->count < MAX_NODES
            ? array_reserve(locator->nodes, &locator->capacity, locator->count + 1, sizeof *nodes)
            : NULL;
    if (!nodes)
        return 0;
    locator->nodes = nodes;
    nodes[locator->count] = (struct call_node){address, caller, *bucket, .kind = kind};
    return *bucket = (uint32_t)locator->count++;
}

uint32_t locator_mark(struct locator *locator, struct stack_top top)
{
    struct backtrace trace;
    uint32_t origin = 0;
    if (!locator)
        return 0;
    unwind(locator->unwinder, top, &trace);
    const enum node_kind kind = trace.is_in_handler ? IN_HANDLER : OUTSIDE_HANDLER;
    for (unsigned i = trace.count; i-- > 0;)
        if (!(origin = node_for(locator, trace.addresses[i], origin, kind)))
            break;
    return origin;
}

/* Describing. */

static size_t read_frames(const struct locator *locator, uint32_t address,
                          struct source_frame frames[MAX_INLINED])
{
    size_t count =
        locator->source ? locator->reader->find(locator->source, address & ~INEXACT, frames) : 0;
    if (count > 0 && (address & INEXACT)) {
        free_frames(frames, count - 1);
        frames[0] = (struct source_frame){frames[count - 1].file, frames[count - 1].function, 0};
        count = 1;
    }
    for (size_t i = 0; i < count; i++)
        if (frames[i].file)
            tidy_path(frames[i].file);
    const char *name = count ? NULL : symbols_find(locator->symbols, address & ~INEXACT);
    if (name)
        frames[count++] = (struct source_frame){.function = symbols_plain_name(name)};
    return count;
}

static void open_source(struct locator *locator)
{
    const struct symbols *symbols = locator->symbols;
    struct source_frame frames[MAX_INLINED];
    locator->has_opened = true;
    locator->source = locator->reader && symbols->file.chars
                          ? locator->reader->open(symbols->file.chars, symbols->file.length)
                          : NULL;
    const struct symbol *main = symbols_named(symbols, "main");
    const size_t count = main ? read_frames(locator, (uint32_t)main->address | INEXACT, frames) : 0;
    if (count && frames[0].file)
        locator->main_file = strdup(frames[0].file);
    free_frames(frames, count);
}

static void describe_node(struct locator *locator, struct call_node *node)
{
    struct source_frame frames[MAX_INLINED];
    if (!locator->has_opened)
        open_source(locator);
    const size_t count = read_frames(locator, node->address, frames);
    node->is_described = true;
    node->frames = count ? malloc(count * sizeof *frames) : NULL;
    node->frame_count = node->frames ? count : 0;
    if (node->frames)
        memcpy(node->frames, frames, count * sizeof *frames);
    else
        free_frames(frames, count);
}

static struct frame_list all_frames(struct locator *locator, uint32_t origin)
{
    struct frame_list list = {0};
    for (; origin; origin = locator->nodes[origin].caller) {
        struct call_node *node = &locator->nodes[origin];
        if (!node->is_described)
            describe_node(locator, node);
        for (size_t i = 0; i < node->frame_count && list.count < MAX_LISTED; i++)
            list.at[list.count++] = &node->frames[i];
    }
    return list;
}

/* Where the user's code has debug information, a function without any is a library's. */
static bool goes_by_names(const struct locator *locator, const struct frame_list *all)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->at[i]->file && is_own_file(all->at[i]->file, locator->main_file))
            return false;
    return !locator->main_file;
}

static struct frame_list own_frames(struct locator *locator, uint32_t origin)
{
    const struct frame_list all = all_frames(locator, origin);
    struct frame_list own = {0};
    const bool by_names = goes_by_names(locator, &all);
    for (size_t i = 0; i < all.count; i++) {
        const struct source_frame *frame = all.at[i];
        const bool is_own = frame->file
                                ? is_own_file(frame->file, locator->main_file)
                                : by_names && frame->function && is_own_function(frame->function);
        if (is_own && !(i > 0 && only_forwards(frame->function, all.at[i - 1]->function)))
            own.at[own.count++] = frame;
    }
    return own;
}

static uint32_t choose(struct locator *locator, uint32_t in_handler, uint32_t begun)
{
    struct call_node *node = &locator->nodes[in_handler];
    if (node->verdict == UNJUDGED)
        node->verdict = own_frames(locator, in_handler).count ? HAS_OWN_CODE : LIBRARY_ONLY;
    return node->verdict == LIBRARY_ONLY ? begun : in_handler;
}

static uint32_t decided(struct locator *locator, uint32_t origin)
{
    const struct call_node *node = origin ? &locator->nodes[origin] : NULL;
    return node && node->kind == UNDECIDED ? choose(locator, node->address, node->caller) : origin;
}

uint32_t locator_continue(struct locator *locator, uint32_t origin, uint32_t begun)
{
    if (!origin || locator->nodes[origin].kind != IN_HANDLER)
        return origin;
    /* Only one choice is put off at a time, or a stream of bytes would take a node for each. */
    const bool can_wait = !locator->has_opened && begun && locator->nodes[begun].kind != UNDECIDED;
    const uint32_t undecided = can_wait ? node_for(locator, origin, begun, UNDECIDED) : 0;
    return undecided ? undecided : choose(locator, origin, decided(locator, begun));
}

/* The compiler's names for the code that constructs global objects say nothing. */
static void add_frame(segsim_board *board, const struct source_frame *frame)
{
    const bool is_named = frame->function && !symbols_is_initializer(frame->function);
    /* The outermost part of that code is put on the last line of its file. */
    const bool is_misplaced = frame->function && text_after(frame->function, "_GLOBAL__");
    if (is_named || (frame->file && !is_misplaced))
        segsim_add_frame(board, frame->file, frame->line, is_named ? frame->function : NULL);
}

void locator_describe(struct locator *locator, uint32_t origin, segsim_board *board)
{
    origin = decided(locator, origin);
    struct frame_list list = own_frames(locator, origin);
    /* Names alone are a weak guide, so none is held back if all look like a library's. */
    if (list.count == 0 && !locator->main_file)
        list = all_frames(locator, origin);
    for (size_t i = 0; i < list.count; i++)
        add_frame(board, list.at[i]);
    locator->has_lacked_lines |= list.count > 0 && !list.at[0]->file;
}

bool locator_has_lacked_lines(const struct locator *locator)
{
    return locator && locator->has_lacked_lines;
}

void locator_add_backtrace(struct locator *locator, uint32_t origin, struct text *text)
{
    const struct frame_list list = all_frames(locator, decided(locator, origin));
    for (size_t i = 0; i < list.count && i < SHOWN_FRAMES; i++) {
        const struct source_frame *frame = list.at[i];
        const char *slash = frame->file ? strrchr(frame->file, '/') : NULL;
        text_add(text, "%s%s()", i ? ", from " : "", frame->function ? frame->function : "?");
        if (frame->file)
            text_add(text, " at %s%s%.0u", slash ? slash + 1 : frame->file, frame->line ? ":" : "",
                     frame->line);
    }
    if (list.count > SHOWN_FRAMES)
        text_add(text, ", and more");
}

void locator_add_callers(const struct locator *locator, uint32_t origin, struct text *text)
{
    for (unsigned i = 0; origin && (origin = locator->nodes[origin].caller) && i < SHOWN_CALLERS;
         i++) {
        text_add(text, i ? ", from " : ", called from ");
        symbols_describe(locator->symbols, locator->nodes[origin].address & ~INEXACT, text);
    }
}
