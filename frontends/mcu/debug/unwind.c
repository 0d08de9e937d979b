/*
 * A backtrace ends at main() or at an interrupt handler. It ends early at a damaged stack, and at a
 * function that uses alloca() or an array of variable length. A function is left out if it was
 * called through a pointer and ends by jumping to another.
 */
#include "frontends/mcu/debug/unwind.h"

#include "frontends/mcu/debug/frame_map.h"

#include <stdlib.h>
#include <string.h>

enum {
    SITE_SLOTS = 512,
    MAX_TAIL_CALLS = 4, /* in a row */
    SEARCH_STEPS = 256, /* of one search for them */
};

struct function {
    const struct symbol *symbol;
    bool is_handler;
    bool is_outermost; /* main(), or what constructs global objects */
    bool runs_constructors;
    bool is_mapped;
    struct frame_map map;
};

/* What is known of an address. */
struct site {
    bool is_filled;
    uint32_t address;
    struct function *function; /* or NULL */
    bool ends_call;            /* the two bytes there are the last of a call */
    uint32_t target;           /* of that call */
};

struct unwinder {
    const struct cpu *cpu;
    const struct instruction_set *set;
    const struct symbols *symbols;
    struct site sites[SITE_SLOTS];
    struct function **functions; /* for each symbol; NULL until it is met */
};

struct unwinder *unwinder_new(const struct cpu *cpu, const struct instruction_set *set,
                              const struct symbols *symbols)
{
    struct unwinder *unwinder = calloc(1, sizeof *unwinder);
    if (!unwinder)
        return NULL;
    unwinder->cpu = cpu;
    unwinder->set = set;
    unwinder->symbols = symbols;
    unwinder->functions = calloc(symbols->count + 1, sizeof(struct function *));
    if (unwinder->functions)
        return unwinder;
    free(unwinder);
    return NULL;
}

void unwinder_free(struct unwinder *unwinder)
{
    if (!unwinder)
        return;
    for (size_t i = 0; i < unwinder->symbols->count; i++) {
        if (unwinder->functions[i])
            frame_map_free(&unwinder->functions[i]->map);
        free(unwinder->functions[i]);
    }
    free(unwinder->functions);
    free(unwinder);
}

static struct function function_of(const struct unwinder *unwinder, const struct symbol *symbol)
{
    const char *name = symbol->name;
    const char *prefix = unwinder->set->handler_prefix;
    return (struct function){.symbol = symbol,
                             .is_handler = prefix && text_after(name, prefix),
                             .is_outermost =
                                 strcmp(name, "main") == 0 || symbols_is_initializer(name),
                             .runs_constructors = strcmp(name, "__do_global_ctors") == 0 ||
                                                  strcmp(name, "__libc_init_array") == 0};
}

static struct function *find_function(struct unwinder *unwinder, uint32_t address)
{
    const struct symbol *symbol = symbols_at(unwinder->symbols, address);
    if (!symbol)
        return NULL;
    struct function **function = &unwinder->functions[symbol - unwinder->symbols->at];
    if (!*function && (*function = malloc(sizeof **function)))
        **function = function_of(unwinder, symbol);
    return *function;
}

static struct site examine(struct unwinder *unwinder, uint32_t address)
{
    struct site site = {true, address, .function = find_function(unwinder, address)};
    for (unsigned size = 4; site.function && size > 0 && !site.ends_call; size -= 2) {
        struct frame_state unused = {0};
        const struct flow flow = unwinder->set->follow(unwinder->cpu, address + 2 - size, &unused);
        site.ends_call = flow.kind == FLOW_CALL && flow.size == size;
        site.target = flow.target;
    }
    return site;
}

static inline struct site site_at(struct unwinder *unwinder, uint32_t address)
{
    struct site *site = &unwinder->sites[address / 2 % SITE_SLOTS];
    if (!site->is_filled || site->address != address)
        *site = examine(unwinder, address);
    return *site;
}

static const struct frame_map *map_of(const struct unwinder *unwinder, struct function *function)
{
    if (!function->is_mapped)
        frame_map_make(&function->map, unwinder->cpu, unwinder->set, function->symbol);
    function->is_mapped = true;
    return &function->map;
}

static void add_frame(struct backtrace *trace, uint32_t address)
{
    if (trace->count < MAX_FRAMES)
        trace->addresses[trace->count++] = address;
}

/* Tail calls. A function that ends by jumping to another leaves no return address of its own. */

struct tail_search {
    struct unwinder *unwinder;
    const struct function *goal; /* NULL for code that is in no function */
    bool takes_pointers;         /* a jump through a pointer counts as one to the goal */
    unsigned steps_left;
    struct backtrace *trace;
};

/*
 * Whether a jump to `target` can reach the goal. If so it adds the jumps on the way. Where a
 * function has several that can, it adds only that function.
 */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool leads_to_goal(struct tail_search *search, uint32_t target, unsigned jumps_left)
{
    if (target == INDIRECT)
        return search->takes_pointers;
    struct function *function = site_at(search->unwinder, target).function;
    if (!function || function == search->goal || jumps_left == 0)
        return function && function == search->goal;
    const struct frame_map *map = map_of(search->unwinder, function);
    const unsigned count = search->trace->count;
    unsigned ways = 0;
    uint32_t address = 0;
    for (size_t i = 0; i < map->tail_call_count && ways < 2 && search->steps_left > 0; i++) {
        search->steps_left--;
        if (leads_to_goal(search, map->tail_calls[i].target, jumps_left - 1)) {
            address = map->tail_calls[i].address;
            ways++;
        }
    }
    if (ways > 1)
        search->trace->count = count;
    if (ways > 0)
        add_frame(search->trace, ways > 1 || search->steps_left == 0 ? address | INEXACT : address);
    return ways > 0;
}

/* Whether a call of `target` can have led to the function. Adds any tail calls between the two. */
static bool link_call(struct unwinder *unwinder, uint32_t target, const struct function *function,
                      struct backtrace *trace)
{
    if (target == INDIRECT || (function && target == function->symbol->address))
        return true;
    struct tail_search direct = {unwinder, function, false, SEARCH_STEPS, trace};
    struct tail_search any = {unwinder, function, true, SEARCH_STEPS, trace};
    return leads_to_goal(&direct, target, MAX_TAIL_CALLS) ||
           leads_to_goal(&any, target, MAX_TAIL_CALLS);
}

/* Start-up code calls constructors through pointers. If only one can have jumped here, it has. */
static void link_constructor(struct unwinder *unwinder, const struct function *function,
                             struct backtrace *trace)
{
    const struct symbols *symbols = unwinder->symbols;
    struct tail_search search = {unwinder, function, false, SEARCH_STEPS, trace};
    const unsigned count = trace->count;
    unsigned ways = 0;
    for (size_t i = 0; i < symbols->count; i++)
        ways += text_after(symbols->at[i].name, "_GLOBAL__") &&
                leads_to_goal(&search, (uint32_t)symbols->at[i].address, MAX_TAIL_CALLS);
    if (ways > 1)
        trace->count = count;
}

/* Unwinding. */

/* Takes the frame off `top`, and returns its return address, or 0. */
static uint32_t pop_frame(const struct unwinder *unwinder, struct function *function,
                          struct stack_top *top)
{
    /* After a wild call, the stack is as the call has left it. */
    const uint16_t pushed = function ? 0 : (uint16_t)unwinder->set->call_bytes(unwinder->cpu);
    const struct frame_layout layout = function ? frame_map_at(map_of(unwinder, function), top->pc)
                                                : (struct frame_layout){pushed, pushed, true, true};
    const uint32_t link = top->link;
    if (!layout.is_known)
        return 0;
    top->sp += layout.depth;
    top->link = 0;
    return layout.link_depth
               ? unwinder->set->pushed_address(unwinder->cpu, top->sp - layout.link_depth)
               : link;
}

void unwind(struct unwinder *unwinder, struct stack_top top, struct backtrace *trace)
{
    const uint32_t handler_returns = unwinder->set->handler_returns;
    trace->count = 0;
    trace->is_in_handler = false;
    add_frame(trace, top.pc);
    top.pc &= ~INEXACT;
    struct function *function = site_at(unwinder, top.pc).function;
    while (trace->count < MAX_FRAMES) {
        if (function && (function->is_outermost || function->is_handler)) {
            trace->is_in_handler = function->is_handler;
            return;
        }
        const uint32_t return_address = pop_frame(unwinder, function, &top);
        if (handler_returns && return_address >= handler_returns) {
            trace->is_in_handler = top.handler != 0;
            if (top.handler)
                link_call(unwinder, top.handler, function, trace);
            return;
        }
        if (!return_address)
            return;
        const struct site call = site_at(unwinder, (return_address & ~1U) - 2);
        if (call.ends_call && call.function->runs_constructors) {
            link_constructor(unwinder, function, trace);
            return;
        }
        if (!call.ends_call || !link_call(unwinder, call.target, function, trace))
            return;
        add_frame(trace, call.address);
        top.pc = call.address;
        function = call.function;
    }
}
