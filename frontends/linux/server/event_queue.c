#include "frontends/linux/server/event_queue.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

bool event_queue_allocate(struct event_queue *queue, size_t event_size, size_t capacity)
{
    queue->events = calloc(capacity, event_size);
    queue->event_size = event_size;
    queue->capacity = queue->events ? capacity : 0;
    return queue->events != NULL;
}

static uint8_t *slot(const struct event_queue *queue, size_t index)
{
    return queue->events + (queue->first + index) % queue->capacity * queue->event_size;
}

static void drop_oldest(struct event_queue *queue)
{
    queue->first = (queue->first + 1) % queue->capacity;
    queue->count--;
}

static void send_wakeup(struct event_queue *queue)
{
    if (queue->count > 0 && !queue->has_wakeup)
        queue->has_wakeup = send(queue->connection, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL) == 1;
}

void event_queue_add_if_room(struct event_queue *queue, const void *event)
{
    if (queue->count < queue->capacity)
        memcpy(slot(queue, queue->count++), event, queue->event_size);
    send_wakeup(queue);
}

void event_queue_add(struct event_queue *queue, const void *event)
{
    if (queue->count > 0 && queue->count == queue->capacity)
        drop_oldest(queue);
    event_queue_add_if_room(queue, event);
}

size_t event_queue_take(struct event_queue *queue, uint8_t *bytes, size_t room)
{
    size_t done = 0;
    for (; queue->count > 0 && room - done >= queue->event_size; done += queue->event_size) {
        memcpy(bytes + done, slot(queue, 0), queue->event_size);
        drop_oldest(queue);
    }
    queue->has_wakeup = false;
    send_wakeup(queue);
    return done;
}
