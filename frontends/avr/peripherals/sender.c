#include "frontends/avr/peripherals/sender.h"

/* Firmware may enable the receiver first, and set its rate and format just after. */
#define SETTING_UP_NS MILLISECONDS(1)

/* The lowest-numbered UART that can take asynchronous frames, or NULL. */
static struct uart *first_receiver(const struct sender *sender)
{
    struct uart *first = NULL;
    for (struct uart *uart = sender->uarts->list; uart < sender->uarts->list + sender->uarts->count;
         uart++)
        if (uart_is_receiving(uart) && !uart_is_synchronous(uart) &&
            (!first || uart->registers->name < first->registers->name))
            first = uart;
    return first;
}

const struct uart *sender_target(const struct sender *sender)
{
    return cpu_serial_is_open(sender->core->cpu) ? first_receiver(sender) : NULL;
}

struct gpio sender_pin(const struct sender *sender, const struct uart *uart)
{
    const struct gpio rxd = sender->core->series->rxd;
    for (size_t i = 0; i < sender->uarts->count; i++)
        if (sender->uarts->list[i].registers->name < uart->registers->name)
            return (struct gpio){0};
    return gpio_is_wired(&sender->core->cpu->gpios, rxd) ? (struct gpio){0} : rxd;
}

static bool level_of_bit(const struct sender *sender, unsigned index)
{
    const struct frame_format *format = &sender->format;
    if (index == 0)
        return false;
    if (index <= format->data_bits)
        return bit(sender->byte, index - 1);
    if (format->has_parity && index == format->data_bits + 1)
        return __builtin_parity(sender->byte) != format->parity_is_odd;
    return true;
}

/* The UART is handed whole bytes. The bits go on RXD too, since an edge there may wake the CPU. */
static void put_on_pin(struct sender *sender, bool high)
{
    ports_put(sender->ports, sender_pin(sender, sender->uart), FROM_SERIAL_LINE, logic_of(high));
}

static void await_half_bit(struct sender *sender, unsigned half_bits)
{
    sender->half_bits = half_bits;
    timebase_set_alarm(&sender->core->time, &sender->alarm,
                       sender->began_ns + (int64_t)(sender->bit_ns * half_bits / 2));
}

static void lose_frame(struct losses *losses, int64_t time_ns)
{
    if (losses->count++ == 0)
        losses->first_ns = time_ns;
}

static void begin_frame(struct sender *sender, int64_t time_ns)
{
    const struct avr_core *core = sender->core;
    struct uart *uart = first_receiver(sender);
    sender->uart = uart && cpu_serial_waits(sender->core->cpu) ? uart : NULL;
    if (!sender->uart)
        return;
    player_catch_up(&sender->core->cpu->player);
    sender->format = uart_format(uart);
    sender->byte = (uint8_t)((unsigned)segsim_serial_receive(core->cpu->board) &
                             low_bits(sender->format.data_bits));
    sender->began_ns = time_ns;
    sender->bit_ns =
        1e9 * sender->format.bit_cycles * (double)core->time.division / core->avr->frequency;
    sender->met_sleep = false;
    if (!uart_take_start_bit(uart))
        lose_frame(&sender->overruns, time_ns);
    /* The line floats before the first frame, so it must go high for the start bit to be an edge.
     */
    put_on_pin(sender, true);
    put_on_pin(sender, false);
    await_half_bit(sender, 2);
}

/* Called at the start of each bit, and at the middle of the first stop bit. */
static void advance(void *context)
{
    struct sender *sender = context;
    const struct avr_core *core = sender->core;
    const unsigned stop = 2 * (1 + sender->format.data_bits + sender->format.has_parity);
    const unsigned end = stop + 2 * sender->format.stop_bits;
    if (!sender->uart) {
        begin_frame(sender, timebase_now_ns(&core->time));
    } else if (sender->half_bits == end) {
        begin_frame(sender, sender->began_ns + (int64_t)(sender->bit_ns * end / 2));
    } else if (sender->half_bits <= stop) {
        sender->met_sleep |= core->depth > DEPTH_IDLE;
        put_on_pin(sender, level_of_bit(sender, sender->half_bits / 2));
        await_half_bit(sender, sender->half_bits + (sender->half_bits < stop ? 2 : 1));
    } else {
        if (sender->met_sleep)
            lose_frame(&sender->lost_in_sleep, sender->began_ns);
        else
            uart_take_stop_bit(sender->uart, sender->byte);
        await_half_bit(sender, end);
    }
}

void sender_poll(struct sender *sender)
{
    if (sender->has_receiver && sender->alarm.time_ns == NEVER)
        advance(sender);
}

static void follow_receivers(void *context)
{
    struct sender *sender = context;
    struct timebase *time = &sender->core->time;
    const bool has_receiver = first_receiver(sender) != NULL;
    if (has_receiver && !sender->has_receiver && !sender->uart)
        timebase_set_alarm(time, &sender->alarm, timebase_now_ns(time) + SETTING_UP_NS);
    sender->has_receiver = has_receiver;
    sender->core->cpu->has_listened |= has_receiver;
}

void sender_attach(struct sender *sender, struct ports *ports, struct uarts *uarts)
{
    struct avr_core *core = ports->core;
    *sender = (struct sender){.core = core, .ports = ports, .uarts = uarts};
    timebase_add_alarm(&core->time, &sender->alarm, advance, sender);
    if (!cpu_serial_is_open(core->cpu))
        return;
    for (const struct uart *uart = uarts->list; uart < uarts->list + uarts->count; uart++) {
        registers_watch(&core->registers, uart->registers->r_ucsrb, follow_receivers, sender);
        registers_watch(&core->registers, uart->registers->r_ucsrc, follow_receivers, sender);
    }
    listeners_add(&core->on_reset, follow_receivers, sender);
}
