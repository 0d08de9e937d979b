/* The glass: its elements as they are measured now, and how they are laid out. */
#ifndef SEGSIM_GLASS_H
#define SEGSIM_GLASS_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum segsim_glass_number {
    SEGSIM_GLASS_IS_GRID, /* it has no table, and shows whatever the chips' modes drive */
    SEGSIM_GLASS_HAS_TEXT,
    SEGSIM_GLASS_LINE_COUNT,
    SEGSIM_GLASS_ART_LINE /* of its file */
};

enum segsim_glass_string {
    SEGSIM_GLASS_NAME,
    SEGSIM_GLASS_FILE, /* none for a built-in one */
    SEGSIM_GLASS_ART
};

SEGSIM_API double segsim_glass_number(const segsim_board *board, enum segsim_glass_number which);
/* This form is for a count, or a yes or no. It gives 0 in place of NAN. */
SEGSIM_API unsigned segsim_glass_uint(const segsim_board *board, enum segsim_glass_number which);
SEGSIM_API const char *segsim_glass_string(const segsim_board *board,
                                           enum segsim_glass_string which);
/*
 * The nth note on what was guessed or passed over in the glass's file, as "FILE:LINE: ...". It is
 * NULL past the last, and lasts as long as the glass.
 */
SEGSIM_API const char *segsim_glass_note(const segsim_board *board, size_t index);

/* Takes a piece of UTF-8 from a converter. */
typedef void segsim_text_writer(void *sink, const char *text);
/*
 * Turns a workbook into text by calls of `write` with `sink`. For each sheet it writes a form feed,
 * the sheet's name and a newline, and then a line of CSV for each row. It returns SEGSIM_OK, or
 * writes only what is wrong and returns SEGSIM_ERROR.
 */
typedef int segsim_converter(void *context, const char *path, segsim_text_writer *write,
                             void *sink);
/* Sets the function through which the library reads a glass file that is a workbook. */
SEGSIM_API void segsim_set_converter(segsim_board *board, segsim_converter *convert, void *context);

/*
 * Elements. Each crossing of a COM and a SEG has a number, whether the glass has an element there
 * or not. A function that looks for such a number returns SEGSIM_ERROR if there is none.
 */

/* How many elements the glass has. */
SEGSIM_API size_t segsim_element_count(const segsim_board *board);
/* Returns the number of the glass's nth element, in the order of its table. */
SEGSIM_API int segsim_element(const segsim_board *board, size_t index);
/* Returns the number of the crossing of a COM and a SEG. */
SEGSIM_API int segsim_element_at(const segsim_board *board, size_t chip, unsigned com,
                                 unsigned seg);
/* Returns the number of the element with this name. */
SEGSIM_API int segsim_find_element(segsim_board *board, const char *name);
/*
 * Finds the elements of a name or of a range such as B1-B8. It returns how many there are, and
 * stores the numbers of as many as fit.
 */
SEGSIM_API int segsim_find_elements(segsim_board *board, const char *range, int *elements,
                                    size_t capacity);

/*
 * The strokes of a character. A to F go round the outside. H, J and K are above the middle and L, M
 * and N below it, from left to right.
 */
enum segsim_stroke {
    SEGSIM_STROKE_A,
    SEGSIM_STROKE_B,
    SEGSIM_STROKE_C,
    SEGSIM_STROKE_D,
    SEGSIM_STROKE_E,
    SEGSIM_STROKE_F,
    SEGSIM_STROKE_G1,
    SEGSIM_STROKE_G2,
    SEGSIM_STROKE_H,
    SEGSIM_STROKE_J,
    SEGSIM_STROKE_K,
    SEGSIM_STROKE_L,
    SEGSIM_STROKE_M,
    SEGSIM_STROKE_N,
    SEGSIM_STROKE_DP,
    SEGSIM_STROKE_COLON,
    SEGSIM_STROKE_APOSTROPHE,
    /* With 16 segments, the left and right halves that stand for A and D. */
    SEGSIM_STROKE_A1,
    SEGSIM_STROKE_A2,
    SEGSIM_STROKE_D1,
    SEGSIM_STROKE_D2
};

/* The middle bar of a 7-segment character. */
#define SEGSIM_STROKES_G (1U << SEGSIM_STROKE_G1 | 1U << SEGSIM_STROKE_G2)

enum segsim_element_number {
    SEGSIM_ELEMENT_CHIP,
    SEGSIM_ELEMENT_COM,
    SEGSIM_ELEMENT_SEG,
    SEGSIM_ELEMENT_IS_ON_GLASS,
    SEGSIM_ELEMENT_IS_DRIVEN, /* both its pins are LCD outputs in this mode */
    SEGSIM_ELEMENT_RAM_BIT,   /* none unless it is driven */
    SEGSIM_ELEMENT_RMS,
    SEGSIM_ELEMENT_DC,
    SEGSIM_ELEMENT_IS_LIT,
    SEGSIM_ELEMENT_DARKNESS, /* now, from 0 to 1 */
    SEGSIM_ELEMENT_SETTLED_DARKNESS,
    SEGSIM_ELEMENT_CHARACTER, /* none for an icon */
    SEGSIM_ELEMENT_STROKES,   /* a bit for each enum segsim_stroke; 0 for a dot */
    SEGSIM_ELEMENT_ROW,       /* of a dot */
    SEGSIM_ELEMENT_COLUMN,
    SEGSIM_ELEMENT_BAR_GRAPH, /* the index of its `bars` line; none unless it is a bar */
    SEGSIM_ELEMENT_BAR        /* its index in that line */
};

enum segsim_element_string {
    SEGSIM_ELEMENT_LABEL, /* none unless the glass's table has it */
    SEGSIM_ELEMENT_PINS,  /* "COM0/SEG3" */
    SEGSIM_ELEMENT_PLACE, /* of its bit, as "register 04h, bit 3"; none unless it is driven */
    /* "on since the write 04 14 at 3 ms (line 7)", or "never written"; none unless it is driven */
    SEGSIM_ELEMENT_LAST_WRITE
};

SEGSIM_API double segsim_element_number(segsim_board *board, int element,
                                        enum segsim_element_number which);
/* This form is for a count, or a yes or no. It gives 0 in place of NAN. */
SEGSIM_API unsigned segsim_element_uint(segsim_board *board, int element,
                                        enum segsim_element_number which);
/* The index of the character that an element is part of, or SEGSIM_ERROR for an icon. */
SEGSIM_API int segsim_element_character(segsim_board *board, int element);
/* A label lasts as long as the glass, and the others until the next call. */
SEGSIM_API const char *segsim_element_string(segsim_board *board, int element,
                                             enum segsim_element_string which);
/* An element's label, or its pins if it has no label. */
SEGSIM_API const char *segsim_element_name(segsim_board *board, int element);

/* Characters. They are counted in reading order. */

enum segsim_character_number {
    SEGSIM_CHARACTER_LINE,
    SEGSIM_CHARACTER_HAS_INNER_STROKES, /* 14 or 16 segments rather than 7 */
    SEGSIM_CHARACTER_ROWS,              /* of a dot matrix; else 0 */
    SEGSIM_CHARACTER_COLUMNS
};

/* How many characters the glass has. */
SEGSIM_API size_t segsim_character_count(const segsim_board *board);
SEGSIM_API double segsim_character_number(const segsim_board *board, size_t character,
                                          enum segsim_character_number which);
/* This form is for a count, or a yes or no. It gives 0 in place of NAN. */
SEGSIM_API unsigned segsim_character_uint(const segsim_board *board, size_t character,
                                          enum segsim_character_number which);

/* Lights. These are the LEDs, and the colours of a backlight. */

enum segsim_light_number {
    SEGSIM_LIGHT_IS_BACKLIGHT,
    SEGSIM_LIGHT_RGB,
    SEGSIM_LIGHT_DUTY
};

/* How many lights the glass has. */
SEGSIM_API size_t segsim_light_count(const segsim_board *board);
SEGSIM_API double segsim_light_number(const segsim_board *board, size_t light,
                                      enum segsim_light_number which);
/* The name that the glass file gives a light. */
SEGSIM_API const char *segsim_light_label(const segsim_board *board, size_t light);

#ifdef __cplusplus
}
#endif

#endif
