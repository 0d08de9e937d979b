#include "tests/kit/kit.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static struct text texts[32];
static size_t next_text;
static uint64_t random_state;
static char folder[] = "/tmp/segsim-test-XXXXXX";

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%.9g is not within %g of %.9g\n", actual, tolerance, expected);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if ((strstr(text, part) != NULL) == wanted)
        return;
    fprintf(stderr, "expected %s'%s' in:\n%s\n", wanted ? "" : "no ", part, text);
    _fail(file, line);
}

/* The new string is made before the oldest is let go, since that may be among the arguments. */
static const char *keep(struct text fresh)
{
    struct text *slot = &texts[next_text++ % COUNT_OF(texts)];
    text_free(slot);
    *slot = fresh;
    return text_chars(slot);
}

const char *text_of(const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text.chars, format, arguments);
    va_end(arguments);
    assert_true(length >= 0);
    return keep(text);
}

const char *repeated(const char *piece, unsigned count)
{
    struct text text = {0};
    while (count-- > 0)
        text_add_bytes(&text, piece, strlen(piece));
    return keep(text);
}

void random_seed(uint64_t seed)
{
    random_state = seed;
}

unsigned random_below(unsigned limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(random_state >> 33) % limit;
}

int kit_set_up(void **state)
{
    (void)state;
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return -1;
    /* The tests neither use the user's display nor depend on the user's language. */
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    setenv("LC_ALL", "C", 1);
    setenv("PATH", text_of("%s:%s:/usr/sbin", getenv("BUILD"), getenv("PATH")), 1);
    return getenv("SOURCE") ? 0 : -1;
}

int kit_tear_down(void **state)
{
    (void)state;
    segsim_free(board);
    return shell("rm -rf '%s'", folder).status == 0 && chdir("/") == 0 ? 0 : -1;
}
