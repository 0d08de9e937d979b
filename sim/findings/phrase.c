#include "sim/findings/phrase.h"

#include "support/quantity.h"

#include <inttypes.h>
#include <string.h>

/* `choices` points at the opening brace of {a|b|c}. Returns the closing one. */
static const char *write_choice(struct text *text, const char *choices, int64_t index)
{
    const char *choice = choices + 1;
    while (index-- > 0)
        choice += strcspn(choice, "|}") + 1;
    text_add_bytes(text, choice, strcspn(choice, "|}"));
    return strchr(choices, '}');
}

void phrase_write(struct text *text, const struct phrase *phrase, const char *chip_name)
{
    static const enum quantity quantities[] = {['t'] = QUANTITY_DURATION,
                                               ['f'] = QUANTITY_FREQUENCY,
                                               ['v'] = QUANTITY_VOLTAGE,
                                               ['C'] = QUANTITY_TEMPERATURE};
    const int64_t *value = phrase->values;
    for (const char *at = phrase->text; *at; at++) {
        if (*at != '%')
            text_add_bytes(text, at, 1);
        else if (*++at == 'c')
            text_add(text, "%s", chip_name);
        else if (*at == '{')
            at = write_choice(text, at, *value++);
        else if (*at == 'x')
            text_add(text, "%02Xh", (unsigned)*value++);
        else if (*at == 'd')
            text_add(text, "%" PRId64, *value++);
        else
            text_add(text, "%s", quantity_name(quantities[(int)*at], *value++).text);
    }
}
