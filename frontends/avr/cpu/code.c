#include "frontends/avr/cpu/code.h"

#include <sim_core.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* All that ELPM can address. */
#define FLASH_SPACE ((size_t)0x2000000 + 0x100)
#define SLEEP 0x9588
#define SPM 0x95E8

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

/* SPM has to change the true flash, and may write such a skip. Address 0 shows a restart. */
static bool needs_trap(const struct code *code, uint32_t address)
{
    return address == 0 || skips_too_far(code, address) || code_word(code, address) == SPM;
}

static void set_traps(struct code *code)
{
    const uint32_t end = (code->end + 1) & ~1U;
    bool next_is_trap = false;
    memcpy(code->trapped, code->flash, end + 4);
    for (uint32_t address = end; address > 0;) {
        const unsigned word = code_word(code, address -= 2);
        /* These two look at the next word, so they must not see a trap there. */
        next_is_trap = (next_is_trap && (word_is_skip(word) || word_has_second(word))) ||
                       needs_trap(code, address) || reads_flash(word);
        if (next_is_trap) {
            code->trapped[address] = SLEEP & 0xFF;
            code->trapped[address + 1] = SLEEP >> 8;
        }
    }
}

static uint32_t run_trapped_instruction(struct code *code)
{
    avr_t *avr = code->core->avr;
    const uint32_t address = avr->pc;
    const avr_cycle_count_t limit = avr->run_cycle_limit;
    /* Undoes the SLEEP. */
    avr->state = cpu_Running;
    avr->cycle--;
    if (address == 0)
        faults_note_start(code);
    /* The limit too, since simavr recomputes the count from it when an instruction sets a timer. */
    avr->run_cycle_count = avr->run_cycle_limit = 1;
    avr->flash = code->flash;
    uint32_t next = avr_run_one(avr);
    avr->flash = code->trapped;
    avr->run_cycle_limit = limit;
    if (next == address + 6 && skips_too_far(code, address)) {
        next -= 2;
        avr->cycle--;
    } else if (code_word(code, address) == SPM) {
        code->revision++;
        set_traps(code);
        interrupts_review(&code->core->interrupts);
    }
    return next;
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

uint32_t code_run(struct code *code)
{
    avr_t *avr = code->core->avr;
    const avr_cycle_count_t end = avr->cycle + avr->run_cycle_count;
    for (;;) {
        uint32_t next = avr_run_one(avr);
        if (avr->state != cpu_Sleeping || code_word(code, avr->pc) == SLEEP)
            return next;
        next = run_trapped_instruction(code);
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
    *code = (struct code){core, both, both + FLASH_SPACE, image->flash_end, avr->flashend + 1, 0};
    memset(code->flash, 0xFF, avr->flashend + 1);
    memcpy(code->flash, image->flash, image->flash_end);
    memcpy(code->trapped, code->flash, avr->flashend + 1);
    set_traps(code);
    free(avr->flash);
    avr->flash = code->trapped;
    avr->codeend = code->end;
    return true;
}

void code_free(struct code *code)
{
    if (!code->flash)
        return;
    /* simavr would free it. */
    code->core->avr->flash = NULL;
    munmap(code->flash, 2 * FLASH_SPACE);
}
