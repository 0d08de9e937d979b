#include "frontends/avr/peripherals/uart.h"

#include <string.h>

enum {
    /* UCSRA */
    MPCM = 0x01,
    U2X = 0x02,
    DOR_BIT = 3, /* on every part; simavr describes it only for some */
    /* UCSRC */
    UCSZ_8_BITS = 0x06,
    USBS = 0x08,
    UPM0 = 0x10,
    UPM1 = 0x20,
    UMSEL0 = 0x40,
    UMSEL1 = 0x80,
    URSEL = 0x80,
};

bool uart_is_synchronous(const struct uart *uart)
{
    return uart->ucsrc & UMSEL0;
}

struct frame_format uart_format(const struct uart *uart)
{
    const avr_t *avr = uart->core->avr;
    const avr_uart_t *registers = uart->registers;
    const unsigned ubrr = (uart->ubrrh & 0x0FU) << 8 | avr->data[registers->ubrrl.reg];
    const unsigned divisor = uart_is_synchronous(uart)        ? 2
                             : field_get(avr, registers->u2x) ? 8
                                                              : 16;
    return (struct frame_format){
        .bit_cycles = divisor * (ubrr + 1),
        .data_bits = field_get(avr, registers->ucsz2) ? 9 : 5 + bits(uart->ucsrc, 2, 1),
        .stop_bits = uart->ucsrc & USBS ? 2 : 1,
        .has_parity = uart->ucsrc & UPM1,
        .parity_is_odd = uart->ucsrc & UPM0,
    };
}

static avr_cycle_count_t frame_cycles(const struct uart *uart)
{
    const struct frame_format format = uart_format(uart);
    const bool is_spi = (uart->ucsrc & UMSEL1) && (uart->ucsrc & UMSEL0);
    return (avr_cycle_count_t)format.bit_cycles *
           (is_spi ? 8 : 1 + format.data_bits + format.has_parity + format.stop_bits);
}

static avr_cycle_count_t end_frame(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct uart *uart = context;
    (void)avr;
    uart->unsent--;
    interrupts_raise(&uart->core->interrupts,
                     uart->unsent ? uart->registers->udrc.raised : uart->registers->txc.raised);
    return uart->unsent ? when + frame_cycles(uart) : 0;
}

static void print_lin_output(avr_irq_t *irq, uint32_t character, void *cpu)
{
    (void)irq;
    cpu_serial_print(cpu, (char)character);
}

/* It is the firmware's console, so it prints at once, even what a full buffer would have lost. */
static void write_udr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct uart *uart = context;
    (void)address;
    if (!field_get(avr, uart->registers->txen))
        return;
    cpu_serial_print(uart->core->cpu, (char)value);
    if (uart->unsent == 0)
        avr_cycle_timer_register(avr, frame_cycles(uart), end_frame, uart);
    else
        field_set(avr, uart->registers->udrc.raised, false);
    uart->unsent = uart->unsent ? 2 : 1;
    core_expect_wait(uart->core);
}

bool uart_is_receiving(const struct uart *uart)
{
    return field_get(uart->core->avr, uart->registers->rxen);
}

/* DOR is buffered with each frame, so UCSRA shows that of the next frame to be read. */
static void show_flags(struct uart *uart)
{
    struct avr_core *core = uart->core;
    field_set(core->avr, field_at(uart->registers->r_ucsra, DOR_BIT),
              uart->unread > 0 && uart->received[0].follows_loss);
    if (uart->unread > 0)
        interrupts_raise(&core->interrupts, uart->registers->rxc.raised);
    else
        field_set(core->avr, uart->registers->rxc.raised, false);
}

bool uart_take_start_bit(struct uart *uart)
{
    if (uart->unread <= RECEIVE_BUFFER)
        return true;
    uart->unread = RECEIVE_BUFFER;
    uart->has_lost = true;
    return false;
}

void uart_take_stop_bit(struct uart *uart, uint8_t byte)
{
    if (!uart_is_receiving(uart))
        return;
    uart->received[uart->unread++] = (struct received){byte, uart->has_lost};
    uart->has_lost = false;
    show_flags(uart);
}

static uint8_t read_udr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct uart *uart = context;
    const uint8_t byte = uart->received[0].byte;
    (void)avr, (void)address;
    if (uart->unread == 0)
        return byte;
    uart->was_read = true;
    memmove(uart->received, uart->received + 1, --uart->unread * sizeof *uart->received);
    show_flags(uart);
    return byte;
}

static void flush_if_disabled(void *context)
{
    struct uart *uart = context;
    if (uart_is_receiving(uart))
        return;
    uart->unread = 0;
    uart->has_lost = false;
    show_flags(uart);
}

static void write_ucsrc_or_ubrrh(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct uart *uart = context;
    const bool is_shared = uart->registers->r_ucsrc == uart->registers->ubrrh.reg;
    if (is_shared && (value & URSEL))
        uart->ucsrc = value & (uint8_t)~URSEL;
    else if (address == uart->registers->ubrrh.reg)
        avr->data[address] = uart->ubrrh = value;
    else
        avr->data[address] = uart->ucsrc = value;
}

static void reset(void *context)
{
    struct uart *uart = context;
    avr_t *avr = uart->core->avr;
    flush_if_disabled(uart);
    uart->unsent = 0;
    avr->data[uart->registers->r_ucsrc] = uart->ucsrc = UCSZ_8_BITS;
    avr->data[uart->registers->ubrrh.reg] = uart->ubrrh = 0;
    field_set(avr, uart->registers->udrc.raised, true);
    /* As simavr has it, so that test firmware can print without setting anything up. */
    field_set(avr, uart->registers->txen, true);
}

static void take_registers(struct uart *uart)
{
    struct registers *all = &uart->core->registers;
    const avr_uart_t *registers = uart->registers;
    registers_take(all, registers->r_udr, write_udr, uart);
    registers_take_read_only(all, registers->r_ucsra, (uint8_t) ~(U2X | MPCM));
    registers_take(all, registers->r_ucsrb, NULL, NULL);
    registers_take(all, registers->r_ucsrc, write_ucsrc_or_ubrrh, uart);
    registers_take(all, registers->ubrrh.reg, write_ucsrc_or_ubrrh, uart);
    registers_take(all, registers->ubrrl.reg, NULL, NULL);
    registers_take_reads(all, registers->r_udr, read_udr, NULL, uart);
    registers_watch(all, registers->r_ucsrb, flush_if_disabled, uart);
    registers_mark_flags(all, registers->r_ucsra, field_mask(registers->txc.raised));
    interrupts_get(&uart->core->interrupts, &registers->udrc)->flag_stays = true;
    interrupts_get(&uart->core->interrupts, &registers->rxc)->flag_stays = true;
    listeners_add(&uart->core->on_reset, reset, uart);
}

void uarts_attach(struct uarts *uarts, struct avr_core *core)
{
    for (avr_uart_t *found = NULL; (found = simavr_find(core->avr, "uart", found));) {
        if (found->udrc.vector && uarts->count < MAX_UARTS) {
            simavr_retire(&found->io);
            uarts->list[uarts->count] = (struct uart){.core = core, .registers = found};
            take_registers(&uarts->list[uarts->count++]);
        } else {
            /* A LIN controller stays simavr's. Its default flags would sleep at each poll. */
            found->flags = 0;
            avr_irq_register_notify(found->io.irq + UART_IRQ_OUTPUT, print_lin_output, core->cpu);
        }
    }
}
