#include "frontends/avr/cpu/prescaler.h"

enum {
    CLKPCE = 0x80,
    CLKPS = 0x0F,
    LARGEST_CLKPS = 8, /* those above it are reserved */
};

static void write_clkpr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct prescaler *prescaler = context;
    const uint8_t clkps = value & CLKPS;
    if (value == CLKPCE) {
        registers_open_sequence(avr, &prescaler->clkpce);
    } else if ((avr->data[address] & CLKPCE) && !(value & CLKPCE) && clkps <= LARGEST_CLKPS) {
        avr->data[address] = clkps;
        core_set_clocks(prescaler->core, DEPTH_AWAKE, (int64_t)1 << clkps);
    }
}

void prescaler_attach(struct prescaler *prescaler, struct avr_core *core)
{
    *prescaler = (struct prescaler){core, field_at(core->series->clkpr, 7)};
    registers_take(&core->registers, core->series->clkpr, NULL, write_clkpr, prescaler);
}
