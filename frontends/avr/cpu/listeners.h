/* A list of callbacks, by which a module notifies those above it without depending on them. */
#ifndef FRONTENDS_AVR_CPU_LISTENERS_H
#define FRONTENDS_AVR_CPU_LISTENERS_H

#include <assert.h>
#include <stddef.h>

#define MAX_LISTENERS 24

typedef void listener_function(void *context);

struct listeners {
    size_t count;
    struct avr_listener {
        listener_function *call;
        void *context;
    } list[MAX_LISTENERS];
};

/* One that is on the list already is not added again. */
static inline void listeners_add(struct listeners *listeners, listener_function *call,
                                 void *context)
{
    for (size_t i = 0; i < listeners->count; i++)
        if (listeners->list[i].call == call && listeners->list[i].context == context)
            return;
    assert(listeners->count < MAX_LISTENERS);
    listeners->list[listeners->count++] = (struct avr_listener){call, context};
}

static inline void listeners_notify(const struct listeners *listeners)
{
    for (size_t i = 0; i < listeners->count; i++)
        listeners->list[i].call(listeners->list[i].context);
}

#endif
