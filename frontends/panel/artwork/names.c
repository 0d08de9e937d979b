#include "frontends/panel/artwork/names.h"

#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* Never longer than the escape that it stands for. */
static char *put_utf8(char *out, unsigned long code)
{
    if (code >= 0x800)
        *out++ = (char)(0xE0 | code >> 12);
    if (code >= 0x80)
        *out++ = (char)(code >= 0x800 ? 0x80 | (code >> 6 & 0x3F) : 0xC0 | code >> 6);
    *out++ = (char)(code >= 0x80 ? 0x80 | (code & 0x3F) : code);
    return out;
}

struct name name_unescaped(struct name id)
{
    struct name plain = {""};
    char *out = plain.text;
    for (const char *at = id.text; *at; at++) {
        const size_t digits = at[0] == '_' && at[1] == 'x' ? strspn(at + 2, "0123456789ABCDEF") : 0;
        if ((digits == 2 || digits == 4) && at[2 + digits] == '_') {
            out = put_utf8(out, strtoul(at + 2, NULL, 16));
            at += 2 + digits;
        } else if (at[0] == '_' && is_digit(at[1]) &&
                   strcmp(at + 1 + strspn(at + 1, "0123456789"), "_") == 0) {
            break;
        } else {
            *out++ = *at;
        }
    }
    return plain;
}

static bool is_utf8(const char *text)
{
    while (*text && utf8_length(text))
        text += utf8_length(text);
    return !*text;
}

struct name name_decoded(struct name name)
{
    struct name bytes = {""};
    char *out = bytes.text;
    if (name.text[0] == '_' && is_digit(name.text[1]))
        memmove(name.text, name.text + 1, strlen(name.text));
    for (const unsigned char *at = (const unsigned char *)name.text; *at; at++) {
        if (*at < 0x80) {
            *out++ = (char)*at;
        } else if ((*at == 0xC2 || *at == 0xC3) && at[1]) {
            *out++ = (char)((at[0] & 3) << 6 | (at[1] & 0x3F));
            at++;
        } else {
            return name;
        }
    }
    return is_utf8(bytes.text) ? bytes : name;
}

bool name_drop_copy_mark(struct name *name)
{
    const size_t whole = strlen(name->text);
    size_t length = whole;
    while (length > 0 && is_digit(name->text[length - 1]))
        length--;
    /* After a space alone, a number is the editor's own, as in "Line 1". */
    const bool numbered = length < whole && length > 1 && strchr("_- ", name->text[length - 1]);
    struct name rest = *name;
    length = numbered ? length - 1 : whole;
    rest.text[length] = '\0';
    if (length > 5 && text_ends_with(rest.text, "copy") && strchr("_- ", rest.text[length - 5]))
        length -= 5;
    else if (!numbered || name->text[length] == ' ')
        return false;
    name->text[length] = '\0';
    return true;
}

bool name_restore_spaces(struct name *name)
{
    const bool has_any = strpbrk(name->text, "_-") != NULL;
    for (char *at = name->text; (at = strpbrk(at, "_-"));)
        *at = ' ';
    return has_any;
}
