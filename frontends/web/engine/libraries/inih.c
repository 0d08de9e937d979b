/* inih's reading of a string. */
#include <ctype.h>
#include <ini.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static char *trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]);)
        text[--end] = '\0';
    return text;
}

/* A comment may follow a value, after a space. */
static char *without_comment(char *text)
{
    for (char *at = text; *at; at++)
        if (isspace((unsigned char)at[0]) && at[1] == ';')
            at[1] = '\0';
    return trim(text);
}

/* Returns 0, or the number of the first line that is neither a section nor a setting. */
static int parse(char *rest, ini_handler handler, void *user)
{
    const char *section = "";
    const char *key = NULL;
    for (int number = 1; rest; number++) {
        const bool is_indented = isspace((unsigned char)*rest);
        char *line = without_comment(strsep(&rest, "\n"));
        char *mark = strpbrk(line, *line == '[' ? "]" : "=:");
        if (!*line || *line == ';' || *line == '#')
            continue;
        if (is_indented && key && *key) {
            handler(user, section, key, line);
            continue;
        }
        if (!mark)
            return number;
        *mark = '\0';
        key = *line == '[' ? NULL : trim(line);
        if (key)
            handler(user, section, key, trim(mark + 1));
        else
            section = line + 1;
    }
    return 0;
}

int ini_parse_string(const char *string, ini_handler handler, void *user)
{
    char *copy = strdup(string + (strncmp(string, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0));
    const int result = copy ? parse(copy, handler, user) : -2;
    free(copy);
    return result;
}
