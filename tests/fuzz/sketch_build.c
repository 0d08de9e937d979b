/*
 * The texts that the build of a sketch reads. The input is the compiler's messages, a NUL, and the
 * Arduino IDE's settings.
 */
#include "frontends/arduino/build/failure.h"
#include "tests/fuzz/fuzz.h"

static void explain(const char *messages)
{
    struct build_context build = {
        .board = arduino_boards, .core = "core", .messages = fopen("/dev/null", "w")};
    struct error error = {0};
    strings_add(&build.sketch.tabs, "sketch.ino");
    free(failure_missing_header(messages));
    failure_explain(&build, messages, &error);
    fuzz_require_message(error.text);
    strings_free(&build.sketch.tabs);
    fclose(build.messages);
}

static void find_sketchbook(const uint8_t *settings, size_t size)
{
    struct libraries libraries = {0};
    struct error error = {0};
    setenv("HOME", "home", 1);
    folder_make("home/.arduino15");
    fuzz_named_file("home/.arduino15/arduino-cli.yaml", settings, size);
    fuzz_named_file("home/.arduino15/preferences.txt", settings, size);
    if (!libraries_find(&libraries, (const char *const[]){NULL}, "home/sketch", &error))
        abort();
    libraries_free(&libraries);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *messages = fuzz_take_text(&data, &size);
    explain(messages);
    if (size > 0)
        find_sketchbook(data, size);
    free(messages);
    return 0;
}
