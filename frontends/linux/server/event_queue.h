/*
 * The events that wait to be read from a GPIO file. They stay in segsim, which can drop the oldest
 * as the kernel does. While there are any, segsim keeps one wake-up byte in the file's socket, so
 * the program's own poll, select and epoll see it as readable.
 */
#ifndef FRONTENDS_LINUX_SERVER_EVENT_QUEUE_H
#define FRONTENDS_LINUX_SERVER_EVENT_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct event_queue {
    int connection;
    bool has_wakeup;
    uint8_t *events; /* NULL until it is allocated; its owner frees it */
    size_t event_size, capacity, first, count;
};

/* False without memory. */
bool event_queue_allocate(struct event_queue *queue, size_t event_size, size_t capacity);

/* If the queue is full, the first drops the new event, and the second drops the oldest. */
void event_queue_add_if_room(struct event_queue *queue, const void *event);
void event_queue_add(struct event_queue *queue, const void *event);

/* For a reader that has taken the wake-up byte. Returns how many bytes of whole events it got. */
size_t event_queue_take(struct event_queue *queue, uint8_t *bytes, size_t room);

#endif
