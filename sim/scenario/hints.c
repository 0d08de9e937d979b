#include "sim/scenario/hints.h"

#include "sim/diagnosis/ram_hints.h"
#include "sim/display/readout.h"
#include "sim/scenario/expect.h"

static void suggest_encoding(const struct segsim_board *board, const char *expected,
                             struct text *failure)
{
    struct text shown = {0};
    readout_text(&board->scene, &shown);
    if (ram_hints_were_characters_sent(&board->root_cause, expected))
        text_add(failure, "; the firmware sent the characters themselves, but the chip has no "
                          "font, and 'segsim encode' gives their segments");
    else if (strchr(text_chars(&shown), '?') && !findings_warnings(&board->findings))
        text_add(failure, "; 'segsim encode' gives the bytes for this glass");
    text_free(&shown);
}

void hints_add(const struct segsim_scenario *scenario, const struct statement *statement,
               struct text *failure)
{
    struct segsim_board *board = scenario->board;
    const bool of_text = statement_is_about_text(statement);
    if (!of_text && statement->kind != EXPECT_LIT && statement->kind != EXPECT_ON)
        return;
    /* Almost any mistake could light one or two elements, so a hint would be chance. */
    const bool is_specific = statement->kind != EXPECT_ON || statement->length >= 3;
    if (is_specific &&
        !ram_hints_suggest(&board->root_cause, expect_holds_on,
                           &(struct expectation){scenario, statement}, failure) &&
        of_text)
        suggest_encoding(board, scenario_string(scenario, statement->data), failure);
    /* Once the run has ended, the summary says why the glass is blank. */
    blank_explain(&board->blank, &board->blank_history, &board->monitor);
    if (board->blank.cause && !board->concluded && strcmp(board->blank.cause, "too-early") != 0)
        text_add(failure, "; %s", text_chars(&board->blank.message));
    if (scenario->host && board->traffic == SEGSIM_TRAFFIC_NONE && board->monitor.transfers == 0 &&
        board->scripted_ns == LONG_AGO)
        text_add(failure, "; nothing has been sent, and a scenario for firmware runs beside it, as "
                          "in 'segsim avr FIRMWARE --scenario FILE'");
}
