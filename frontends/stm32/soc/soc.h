/* The microcontroller around its CPU: the address space, and what its peripherals share. */
#ifndef FRONTENDS_STM32_SOC_SOC_H
#define FRONTENDS_STM32_SOC_SOC_H

#include "frontends/mcu/activity.h"
#include "frontends/mcu/edges.h"
#include "frontends/mcu/serial/standard_input.h"
#include "frontends/stm32/soc/memory.h"
#include "frontends/stm32/soc/nvic.h"
#include "frontends/stm32/soc/schedule.h"

#define BIT(n) (UINT32_C(1) << (n))
/* A register of a device, by its offset. */
#define REG(device, offset) ((device)->registers[(offset) / 4])

enum {
    DEVICE_WORDS = 1024,
    MAX_DEVICES = 80,
    MAX_PORTS = 11,
    LOOSE_WORDS = 8192,
    MAX_STUBS = 256
};
enum pin_direction {
    RECEIVE,
    TRANSMIT
};

struct peripheral;

/* A write to some byte lanes of a word. The value is 0 in the others. */
struct write {
    uint32_t offset, value, lanes;
};

/* What a version of a peripheral does. Any function may be NULL; registers then read back. */
struct model {
    size_t state_size;
    uint32_t size;     /* of its addresses; 0 is 400h */
    bool is_backed_up; /* a reset of the system leaves it alone */
    bool has_gaps;     /* some of its status bits may not be modelled */
    void (*reset)(struct peripheral *device);
    uint32_t (*read)(struct peripheral *device, uint32_t offset, uint32_t lanes);
    void (*write)(struct peripheral *device, struct write write);
    void (*ring[2])(void *device);
    /* After any change of the clocks, of the pins' modes, or of what waits outside. */
    void (*review)(struct peripheral *device);
    /* A DMA controller moves what is asked for, and says whether it moved anything. */
    bool (*serve)(struct peripheral *device);
};

struct peripheral {
    struct soc *soc;
    struct unit unit;
    const struct model *model;
    const struct routing *routing;
    uint32_t registers[DEVICE_WORDS];
    void *state;
    struct scheduled_event alarms[2];
    uint64_t irqs_high[3];
    bool wants_dma[2];
    uint32_t dma_left; /* items that DMA has yet to fetch from it */
    bool was_written_unclocked;
};

struct clocks {
    uint32_t sysclk, hsi, msik, lse, lsi, buses[BUS_COUNT];
};

enum reset_cause {
    RESET_NONE,
    RESET_POWER,
    RESET_SOFTWARE,
    RESET_IWDG,
    RESET_WWDG,
    RESET_STANDBY
};

/* What is put on a port from outside. */
struct outside {
    uint16_t driven, driven_high, pulled, pulled_high;
    int lines[16], analog_lines[16]; /* the board's numbers, plus 1 */
};

struct soc {
    segsim_board *board;
    struct stm32_part part;
    const struct stm32_family *family;
    struct memory memory;
    struct schedule schedule;
    struct nvic nvic;
    struct clocks clocks;
    uint32_t hse;
    FILE *console;
    struct standard_input *input;

    struct peripheral *devices[MAX_DEVICES], *last_used;
    size_t device_count;
    struct peripheral *rcc, *pwr, *flash, *exti, *syscfg, *scb, *ports[MAX_PORTS];
    struct preset loose[LOOSE_WORDS]; /* registers that are not modelled, hashed by address */
    struct preset stubs[MAX_STUBS];
    size_t stub_count;

    struct wiring wiring;
    struct activity activity;
    struct player player;
    struct outside outside[MAX_PORTS];
    uint8_t driven[MAX_WIRES];
    int64_t answered_ns; /* by when the chips have answered a port's last edge */
    bool i2c_is_wired;   /* by the user */
    struct peripheral *i2c_owner, *spi_owner; /* who has the player's edges */
    struct peripheral *serial_port;           /* the UART that takes the serial input */

    uint64_t side_effects;  /* counts whatever an idle loop does not do */
    uint64_t untimed_since; /* the cycle since which only instructions have measured time */
    bool dma_has_work, must_pause, is_in_standby, has_used_hse;
    enum reset_cause reset;
    unsigned wait_states;
    char setup_fault[400]; /* the first slip in setting up a bus */
    bool setup_fault_is_certain;
};

bool soc_add(struct soc *soc, const struct unit *unit, const struct model *model);
void soc_free(struct soc *soc);
struct peripheral *soc_device_at(struct soc *soc, uint32_t address);
/* Whether the value of that register is the work of a model that has all of its bits. */
bool soc_models(struct soc *soc, uint32_t address);

/* Accesses by the CPU or by DMA. Only RAM can be written among the memories. */
uint32_t soc_read(struct soc *soc, uint32_t address, unsigned size);
void soc_write(struct soc *soc, uint32_t address, unsigned size, uint32_t value);
/* The word that an access goes to, also by the bit-band alias; and what it gets of that word. */
uint32_t soc_word_of(const struct soc *soc, uint32_t address);
uint32_t soc_part_of(const struct soc *soc, uint32_t address, uint32_t word);
/* What a register holds, without the effects of reading it. */
uint32_t soc_peek(struct soc *soc, uint32_t address);
/* Rings the alarms that are due, and lets DMA do its work. */
void soc_catch_up(struct soc *soc);
void soc_review(struct soc *soc);
/* Resets the peripherals and the NVIC. */
void soc_reset(struct soc *soc, bool backup_domain_too);
void soc_print(struct soc *soc, uint8_t byte);
/* Keeps the first for the diagnosis. One that is not certain counts only if the display is blank.
 */
void soc_note_setup_fault(struct soc *soc, bool is_certain, const char *format, ...) PRINTF_LIKE(3);

static inline int64_t soc_now(const struct soc *soc)
{
    return schedule_now(&soc->schedule);
}

void device_reset(struct peripheral *device);
bool device_is_clocked(const struct peripheral *device);
/* Its kernel clock, which is 0 while that stands still. */
uint32_t device_hertz(const struct peripheral *device);
void device_set_irq(struct peripheral *device, unsigned irq, bool high);
void device_want_dma(struct peripheral *device, bool receive, bool transmit);
void device_set_alarm(struct peripheral *device, unsigned which, int64_t time_ns);

static inline void device_store(struct peripheral *device, struct write write)
{
    REG(device, write.offset) = (REG(device, write.offset) & ~write.lanes) | write.value;
}

static inline uint32_t with_bits(uint32_t word, uint32_t mask, bool set)
{
    return set ? word | mask : word & ~mask;
}

static inline unsigned lane_count(uint32_t lanes)
{
    return (unsigned)__builtin_popcount(lanes) / 8;
}

#endif
