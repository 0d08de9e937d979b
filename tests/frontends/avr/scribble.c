#include "tests/frontends/avr/scribble.h"

#include "support/units.h"

enum {
    SCRIBBLE_BYTES = 1900, /* fits an ATtiny2313 */
    VECTOR_WORDS = 120,
    /* The first data address of a register, and the last. */
    FIRST_PORT = 0x20,
    LAST_PORT = 0xFF,
};

struct scribble {
    const uint8_t *data;
    size_t size;
    struct image *image;
    unsigned ram;
};

static unsigned take(struct scribble *scribble)
{
    if (scribble->size == 0)
        return 0;
    scribble->size--;
    return *scribble->data++;
}

static void emit(struct scribble *scribble, unsigned word)
{
    struct image *image = scribble->image;
    image->flash[image->flash_end++] = (uint8_t)word;
    image->flash[image->flash_end++] = (uint8_t)(word >> 8);
}

/* From the instruction that is emitted next, in words. */
static unsigned distance_to(const struct scribble *scribble, uint32_t address)
{
    return (address - scribble->image->flash_end - 2) / 2;
}

/* Few registers, so that instructions meet in them. */
static unsigned take_register(struct scribble *scribble)
{
    return 22 + take(scribble) % 6;
}

static void emit_with_constant(struct scribble *scribble, unsigned bits, unsigned rd, unsigned k)
{
    emit(scribble, bits | (k & 0xF0) << 4 | (rd & 15) << 4 | (k & 15));
}

static void emit_with_register(struct scribble *scribble, unsigned bits, unsigned rd, unsigned rr)
{
    emit(scribble, bits | (rr & 16) << 5 | rd << 4 | (rr & 15));
}

static void emit_load(struct scribble *scribble, unsigned rd, unsigned address)
{
    emit(scribble, 0x9000 | rd << 4);
    emit(scribble, address);
}

static void emit_store(struct scribble *scribble, unsigned address, unsigned rr)
{
    emit(scribble, 0x9200 | rr << 4);
    emit(scribble, address);
}

/* Not the stack pointer, with which most would only crash. */
static unsigned take_port(struct scribble *scribble)
{
    const unsigned ports = (unsigned)earlier(scribble->ram, LAST_PORT + 1) - FIRST_PORT;
    const unsigned address = FIRST_PORT + take(scribble) % ports;
    return address == 0x5D || address == 0x5E ? 0x5F : address;
}

static void emit_computation(struct scribble *scribble)
{
    /* CPC, SBC, ADD, CP, SUB, ADC, AND, EOR, OR, MOV, MUL */
    static const uint16_t by_register[] = {0x0400, 0x0800, 0x0C00, 0x1400, 0x1800, 0x1C00,
                                           0x2000, 0x2400, 0x2800, 0x2C00, 0x9C00};
    /* COM, NEG, SWAP, INC, ASR, LSR, ROR, DEC, BLD, BST, LPM */
    static const uint16_t alone[] = {0x9400, 0x9401, 0x9402, 0x9403, 0x9405, 0x9406,
                                     0x9407, 0x940A, 0xF803, 0xFA00, 0x9004};
    /* CPI, SBCI, SUBI, ORI, ANDI, LDI */
    static const uint16_t by_constant[] = {0x3000, 0x4000, 0x5000, 0x6000, 0x7000, 0xE000};
    /* MOVW each way, MULS, FMUL, NOP, WDR, CLI, SEI, SEC, CLZ, LPM, and MOV from R0 and R1 */
    static const uint16_t fixed[] = {0x01BC, 0x01DC, 0x0289, 0x036F, 0x0000, 0x95A8, 0x94F8,
                                     0x9478, 0x9408, 0x9498, 0x95C8, 0x2D60, 0x2D71};
    const unsigned choice = take(scribble);
    const unsigned rd = take_register(scribble);
    const unsigned k = take(scribble);
    if (choice % 5 == 0)
        emit_with_register(scribble, by_register[choice / 5 % COUNT_OF(by_register)], rd,
                           22 + k % 6);
    else if (choice % 5 == 1)
        emit(scribble, alone[choice / 5 % COUNT_OF(alone)] | rd << 4);
    else if (choice % 5 == 2)
        emit_with_constant(scribble, by_constant[choice / 5 % COUNT_OF(by_constant)], rd, k);
    else if (choice % 5 == 3)
        emit(scribble, fixed[choice / 5 % COUNT_OF(fixed)]);
    else /* ADIW or SBIW */
        emit(scribble, 0x9600 | (choice & 1) << 8 | (rd & 1) << 4 | (k & 0x80 ? 1 : k & 0x4F));
}

/* A count or a comparison in up to three bytes, as a compiler writes it. */
static void emit_chain(struct scribble *scribble)
{
    /* SUBI and SBCI, ADD and ADC, SUB and SBC, CP and CPC */
    static const uint16_t chains[4][2] = {
        {0x5000, 0x4000}, {0x0C00, 0x1C00}, {0x1800, 0x0800}, {0x1400, 0x0400}};
    const unsigned choice = take(scribble);
    const unsigned k = choice & 0x80 ? take(scribble) : choice & 0x40 ? 0xFF : 1;
    for (unsigned i = 0; i <= choice / 4 % 3; i++) {
        if (choice % 4 == 0)
            emit_with_constant(scribble, chains[0][i > 0], 24 + i, i == 0 || k == 0xFF ? k : 0);
        else
            emit_with_register(scribble, chains[choice % 4][i > 0], 24 + i, i < 2 ? 22 + i : 2);
    }
}

static void emit_transfer(struct scribble *scribble)
{
    /* TCNT0 and TCNT1 of the ATmegas and ATtinys, SREG, PINB, PINC and TIFR0 */
    static const uint8_t polled[] = {0x46, 0x84, 0x52, 0x4C, 0x5F, 0x23, 0x26, 0x35};
    /* LDD, STD, LD by Y+ and -Y, ST by Y+ and -Y */
    static const uint16_t by_y[] = {0x8009, 0x8209, 0x9009, 0x900A, 0x9209, 0x920A};
    const unsigned choice = take(scribble);
    const unsigned rd = take_register(scribble);
    const unsigned address = polled[choice / 8 % COUNT_OF(polled)];
    if (choice % 8 == 0) {
        emit_load(scribble, rd, take_port(scribble));
    } else if (choice % 8 <= 2) {
        emit_load(scribble, rd, address);
        if (choice & 0x80)
            emit_load(scribble, rd + 1, address + 1);
    } else if (choice % 8 <= 4) {
        emit_load(scribble, rd, scribble->ram + choice / 8 % 3);
    } else if (choice % 8 == 5) {
        emit_store(scribble, scribble->ram + choice / 8 % 3, rd);
    } else if (choice % 8 == 6) {
        emit_with_constant(scribble, 0xE000, 28, scribble->ram + 1);
        emit_with_constant(scribble, 0xE000, 29, (scribble->ram + 1) >> 8);
        emit(scribble, by_y[choice / 8 % COUNT_OF(by_y)] | rd << 4);
    } else {
        emit_store(scribble, 0x5F, rd);
    }
}

/* A computation that is passed over, or has SREG or a register saved around it, or is called. */
static void emit_wrapped(struct scribble *scribble)
{
    const unsigned choice = take(scribble);
    const unsigned rd = take_register(scribble);
    const unsigned k = take(scribble);
    const unsigned wrappings[][4] = {
        {0xFC00 | (k & 8) << 6 | rd << 4 | (k & 7)},       /* SBRC, SBRS */
        {0x1200 | rd << 4 | (6 + k % 6)},                  /* CPSE */
        {0x9900 | (choice & 0x80) << 2 | k},               /* SBIC, SBIS */
        {0xF008 | (k & 8) << 7 | (k & 7)},                 /* BRBS, BRBC */
        {0xB72F, 0x94F8, 0xBF2F},                          /* IN, CLI; OUT */
        {0x920F | rd << 4, 0, 0x900F | (22 + k % 6) << 4}, /* PUSH; POP */
        {0xD001, 0xC002, 0x9508},                          /* RCALL, RJMP; RET */
    };
    const unsigned *wrapping = wrappings[choice % COUNT_OF(wrappings)];
    emit(scribble, wrapping[0]);
    if (wrapping[1])
        emit(scribble, wrapping[1]);
    emit_computation(scribble);
    if (wrapping[2])
        emit(scribble, wrapping[2]);
}

/* R16 and R17 may count the rounds, so that a loop ends whatever else it waits for. */
static void emit_loop(struct scribble *scribble)
{
    static void (*const parts[])(struct scribble *) = {emit_computation, emit_chain, emit_transfer,
                                                       emit_wrapped};
    const unsigned shape = take(scribble);
    const unsigned condition = take(scribble);
    const bool is_counted = shape < 0xF0;
    emit_with_constant(scribble, 0xE000, 17, 1 + condition / 16);
    const uint32_t head = scribble->image->flash_end;
    for (unsigned i = 0; i <= shape % 5; i++)
        parts[take(scribble) % COUNT_OF(parts)](scribble);
    emit(scribble, 0xF000 | (condition & 8) << 7 | (condition & 7) | (is_counted ? 3U : 1U) << 3);
    if (is_counted) {
        emit_with_constant(scribble, 0x5000, 16, 1);
        emit_with_constant(scribble, 0x4000, 17, 0);
        emit(scribble, 0xF401 | (distance_to(scribble, head) & 0x7F) << 3);
    } else {
        emit(scribble, 0xC000 | (distance_to(scribble, head) & 0xFFF));
    }
}

/* DEC or SBIW 1, and BRNE, on whatever R24 holds. */
static void emit_short_delay(struct scribble *scribble)
{
    const unsigned choice = take(scribble);
    emit_with_constant(scribble, 0xE000, 25, choice / 128);
    emit(scribble, choice % 2 ? 0x958A : 0x9701);
    emit(scribble, 0xF7F1);
}

/* Once, or twice in a row as a timed sequence needs. */
static void emit_write(struct scribble *scribble, bool twice)
{
    const unsigned address = take_port(scribble);
    emit_with_constant(scribble, 0xE000, 20, take(scribble));
    emit_with_constant(scribble, 0xE000, 21, twice ? take(scribble) : 0);
    emit_store(scribble, address, 20);
    if (twice)
        emit_store(scribble, address, 21);
}

static void emit_statement(struct scribble *scribble)
{
    const unsigned choice = take(scribble);
    const unsigned kind = choice % 16;
    if (kind < 5)
        emit_write(scribble, kind == 0);
    else if (kind == 5)
        emit_short_delay(scribble);
    else if (kind < 11)
        emit_loop(scribble);
    else if (kind < 13)
        emit_with_constant(scribble, 0xE000, 22 + choice / 16 % 6, take(scribble));
    else if (kind == 13)
        emit_transfer(scribble);
    else if (kind == 14) /* SBI or CBI */
        emit(scribble, 0x9800 | (choice & 16) << 5 | take(scribble));
    else if (choice < 0xF0) /* SLEEP, SPM or SEI */
        emit(scribble, choice < 0x30 ? 0x9588 : choice < 0x40 ? 0x95E8 : 0x9478);
    else
        emit(scribble, take(scribble) * 0x101 ^ scribble->image->flash_end);
}

/* Every interrupt counts in the RAM, and leaves on the stack where it came. */
void scribble_firmware(struct image *image, unsigned ram, const uint8_t *data, size_t size)
{
    struct scribble *scribble = &(struct scribble){data, size, image, ram};
    /* PUSH R3, IN R3, INC R4; OUT R3, POP R3, RETI */
    static const uint16_t handler[] = {0x923F, 0xB63F, 0x9443, 0xBE3F, 0x903F, 0x9518};
    const uint32_t start = 2 * (VECTOR_WORDS + 2 + COUNT_OF(handler));
    scribble->image->flash_end = 0;
    emit(scribble, 0xC000 | distance_to(scribble, start));
    while (scribble->image->flash_end < 2 * VECTOR_WORDS)
        emit(scribble, 0xC000 | distance_to(scribble, 2 * VECTOR_WORDS));
    emit_store(scribble, scribble->ram, 4);
    for (size_t i = 0; i < COUNT_OF(handler); i++)
        emit(scribble, handler[i]);
    while (scribble->size > 0 && scribble->image->flash_end < SCRIBBLE_BYTES)
        emit_statement(scribble);
    emit(scribble, 0xC000 | (distance_to(scribble, start) & 0xFFF));
    emit(scribble, 0);
}
