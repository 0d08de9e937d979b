#include "frontends/avr/cpu/code.h"

#include <sim_core.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* All that ELPM can address. */
#define FLASH_SPACE ((size_t)0x2000000 + 0x100)
#define SLEEP 0x9588
#define SPM 0x95E8
#define LPM_CYCLES 3
#define BRANCH_CYCLES 2
#define BRNE_TO_PREVIOUS 0xF7F1

/* LPM and ELPM, into R0 or into any register. */
static bool reads_flash(unsigned word)
{
    return (word & 0xFFEF) == 0x95C8 || (word & 0xFE0C) == 0x9004;
}

static bool skips_too_far(const struct code *code, uint32_t address)
{
    return word_is_skip(code_word(code, address)) &&
           (code_word(code, address + 2) & 0xFE0C) == 0x960C;
}

/* A short delay is a loop of DEC or SBIW 1, and BRNE. Returns the size of its counter, or 0. */
static unsigned short_delay_bytes(const struct code *code, uint32_t address)
{
    const unsigned word = code_word(code, address);
    if (!code->skips_delays || code_word(code, address + 2) != BRNE_TO_PREVIOUS)
        return 0;
    return (word & 0xFE0F) == 0x940A ? 1 : (word & 0xFFCF) == 0x9701 ? 2 : 0;
}

/* Of an RJMP or RCALL, before it wraps round at either end of the flash. */
static uint32_t relative_target(unsigned word, uint32_t address)
{
    return address + 2 + 2 * (bits(word, 10, 0) - (bits(word, 11, 11) << 11));
}

/* faults.c tells simavr that a large flash ends with the program, so it would wrap this there. */
static bool jumps_outside(const struct code *code, uint32_t address)
{
    const unsigned word = code_word(code, address);
    return code->size > SMALL_FLASH_BYTES && (word & 0xE000) == 0xC000 &&
           relative_target(word, address) > code->end;
}

/* SPM has to change the true flash, and may write such a skip. Address 0 shows a restart. */
static bool needs_trap(const struct code *code, uint32_t address)
{
    return address == 0 || skips_too_far(code, address) || jumps_outside(code, address) ||
           code_word(code, address) == SPM;
}

/* Where a branch, RJMP or JMP leads. For any other instruction it is the next word. */
static uint32_t jump_target(const struct code *code, uint32_t address)
{
    const unsigned word = code_word(code, address);
    if ((word & 0xFE0E) == 0x940C)
        return (bits(word, 0, 0) << 16 | code_word(code, address + 2)) * 2;
    if ((word & 0xF800) == 0xF000)
        return address + 2 + 2 * (bits(word, 8, 3) - (bits(word, 9, 9) << 6));
    return (word & 0xF000) == 0xC000 ? relative_target(word, address) % code->size : address + 2;
}

static void find_loop_heads(struct code *code)
{
    memset(code->is_loop_head, 0, (code->end + 1) / 2);
    for (uint32_t address = 0; address < code->end; address += 2) {
        const uint32_t target = jump_target(code, address);
        if (target <= address)
            code->is_loop_head[target / 2] = true;
    }
}

static void set_traps(const struct code *code, uint8_t *copy, bool at_loop_heads)
{
    const uint32_t end = (code->end + 1) & ~1U;
    bool next_is_trap = false;
    memcpy(copy, code->flash, end + 4);
    for (uint32_t address = end; address > 0;) {
        const unsigned word = code_word(code, address -= 2);
        /* These two look at the next word, so they must not see a trap there. */
        next_is_trap = (next_is_trap && (word_is_skip(word) || word_has_second(word))) ||
                       needs_trap(code, address) || reads_flash(word) ||
                       (at_loop_heads ? code_is_loop_head(code, address)
                                      : short_delay_bytes(code, address) > 0);
        if (next_is_trap) {
            copy[address] = SLEEP & 0xFF;
            copy[address + 1] = SLEEP >> 8;
        }
    }
}

static void update_copies(struct code *code)
{
    find_loop_heads(code);
    set_traps(code, code->trapped, false);
    set_traps(code, code->trapped_at_loops, true);
}

static bool is_at_trap(const struct code *code)
{
    const avr_t *avr = code->core->avr;
    return avr->pc < code->end && memcmp(avr->flash + avr->pc, code->flash + avr->pc, 2) != 0;
}

/* LPM by Z or Z+. Each digitalWrite() has several, and simavr is slow to call for one. */
static uint32_t run_lpm(const struct code *code, unsigned word)
{
    avr_t *avr = code->core->avr;
    const unsigned z = avr->data[R_ZL] | (unsigned)avr->data[R_ZH] << 8;
    avr->data[bits(word, 8, 4)] = code->flash[z];
    if (bit(word, 0)) {
        avr->data[R_ZL] = (uint8_t)(z + 1);
        avr->data[R_ZH] = (uint8_t)((z + 1) >> 8);
    }
    avr->cycle += LPM_CYCLES;
    return avr->pc + 2;
}

static uint32_t run_trapped_instruction(struct code *code)
{
    avr_t *avr = code->core->avr;
    const uint32_t address = avr->pc;
    const avr_cycle_count_t limit = avr->run_cycle_limit;
    uint8_t *const copy = avr->flash;
    const uint32_t flashend = avr->flashend;
    if (address == 0)
        faults_note_start(code);
    if ((code_word(code, address) & 0xFE0E) == 0x9004)
        return run_lpm(code, code_word(code, address));
    /* The limit too, since simavr recomputes the count from it when an instruction sets a timer. */
    avr->run_cycle_count = avr->run_cycle_limit = 1;
    avr->flash = code->flash;
    avr->flashend = code->size - 1;
    uint32_t next = avr_run_one(avr);
    avr->flash = copy;
    avr->flashend = flashend;
    avr->run_cycle_limit = limit;
    if (next == address + 6 && skips_too_far(code, address)) {
        next -= 2;
        avr->cycle--;
    } else if (code_word(code, address) == SPM) {
        code->revision++;
        update_copies(code);
        interrupts_review(&code->core->interrupts);
    }
    return next;
}

/*
 * Passes over the iterations of a short delay, as far as the last that begins before `end`. That
 * one really runs, and so sets the flags.
 */
static void skip_short_delay(struct code *code, avr_cycle_count_t end)
{
    avr_t *avr = code->core->avr;
    const unsigned bytes = short_delay_bytes(code, avr->pc);
    /* With an interrupt due only one instruction runs, and each pass through 0 is a restart. */
    if (!bytes || avr->interrupt_state || avr->pc == 0)
        return;
    const unsigned word = code_word(code, avr->pc);
    uint8_t *counter = avr->data + (bytes == 1 ? bits(word, 8, 4) : 24 + 2 * bits(word, 5, 4));
    const unsigned count = counter[0] | (bytes == 2 ? (unsigned)counter[1] << 8 : 0);
    const unsigned cycles = bytes + BRANCH_CYCLES;
    const int64_t until = earlier((int64_t)end, (int64_t)core_next_event(code->core));
    const int64_t room = (until - 1 - (int64_t)avr->cycle) / cycles;
    /* A count of 0 wraps round, and is left to run. */
    const unsigned skipped = (unsigned)later(0, earlier(room, (int64_t)count - 1));
    for (unsigned i = 0; i < bytes; i++)
        counter[i] = (uint8_t)((count - skipped) >> 8 * i);
    avr->cycle += (avr_cycle_count_t)skipped * cycles;
    code->skipped_cycles += (avr_cycle_count_t)skipped * cycles;
}

/* Goes on with a burst that only a trap has ended. */
static bool resume(avr_t *avr, uint32_t next, avr_cycle_count_t end)
{
    const avr_cycle_timer_slot_t *timer = avr->cycle_timers.timer;
    if (timer && timer->when < end)
        end = timer->when;
    if (avr->state != cpu_Running || avr->interrupt_state || end <= avr->cycle)
        return false;
    avr->run_cycle_count = end - avr->cycle;
    avr->pc = next;
    return true;
}

uint32_t code_run(struct code *code, bool stops_at_loops)
{
    avr_t *avr = code->core->avr;
    const avr_cycle_count_t began = avr->cycle;
    const avr_cycle_count_t end = began + avr->run_cycle_count;
    avr->flash = stops_at_loops ? code->trapped_at_loops : code->trapped;
    for (;;) {
        if (!is_at_trap(code)) {
            const uint32_t next = avr_run_one(avr);
            if (avr->state != cpu_Sleeping || code_word(code, avr->pc) == SLEEP)
                return next;
            /* Undoes the trap's SLEEP. */
            avr->state = cpu_Running;
            avr->cycle--;
        }
        if (stops_at_loops && avr->cycle > began && code_is_loop_head(code, avr->pc))
            return avr->pc;
        if (!stops_at_loops)
            skip_short_delay(code, end);
        const uint32_t next = run_trapped_instruction(code);
        if (!resume(avr, next, end))
            return next;
    }
}

bool code_load(struct code *code, struct avr_core *core, const struct image *image,
               struct error *error)
{
    avr_t *avr = core->avr;
    if (image->flash_end > avr->flashend + 1 || image->eeprom_end > avr->e2end + 1)
        return FAIL(error,
                    "the image is too large: it has %u bytes of flash and %u of EEPROM, but the %s "
                    "has %u and %u",
                    image->flash_end, image->eeprom_end, avr->mmcu, avr->flashend + 1,
                    avr->e2end + 1);
    /* Hardly any of it is touched, but a sanitizer would take its time over all of a calloc(). */
    uint8_t *both =
        mmap(NULL, 2 * FLASH_SPACE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (both == MAP_FAILED)
        return FAIL_MEMORY(error);
    *code = (struct code){core, both, both + FLASH_SPACE, .end = image->flash_end,
                          .size = avr->flashend + 1};
    free(avr->flash);
    avr->flash = code->trapped;
    /* simavr fetches no instruction beyond the flash, but may look at the two words after one. */
    code->trapped_at_loops = calloc(code->size + 4, 1);
    code->is_loop_head = calloc(code->size / 2, sizeof *code->is_loop_head);
    if (!code->trapped_at_loops || !code->is_loop_head)
        return FAIL_MEMORY(error);
    memset(code->flash, 0xFF, code->size);
    memcpy(code->flash, image->flash, image->flash_end);
    /* Only in a small flash can the CPU run on past the end of the program. */
    if (code->size <= SMALL_FLASH_BYTES) {
        memcpy(code->trapped, code->flash, code->size);
        memcpy(code->trapped_at_loops, code->flash, code->size);
    }
    update_copies(code);
    avr->codeend = code->end;
    return true;
}

void code_skip_short_delays(struct code *code)
{
    code->skips_delays = true;
    update_copies(code);
}

void code_free(struct code *code)
{
    if (!code->flash)
        return;
    /* simavr would free it. */
    code->core->avr->flash = NULL;
    munmap(code->flash, 2 * FLASH_SPACE);
    free(code->trapped_at_loops);
    free(code->is_loop_head);
}
