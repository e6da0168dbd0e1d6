/* Text as people save it, and names as people misspell them. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Gives UTF-8 with plain newlines and spaces, from UTF-8, UTF-16 or Windows-1252 (and so Latin-1)
 * with or without a byte-order mark. */
Status text_decode(Pool *pool, const char *bytes, size_t size, char **text, Error *error);

/* Undoes, in place, what editors and word processors put for plain quotes, spaces and signs. */
char *text_simplify(char *text);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

/* Cuts the text at each separator outside parentheses, and trims the parts. Returns their count. */
int text_split(Pool *pool, const char *text, char separator, char ***parts);

bool text_ends_with(const char *text, const char *ending);

/* Of the name that the text starts with: a letter or _, and then those or digits. */
size_t text_name_length(const char *text);

/* The text with each whole `name`, in any letter case, replaced by a number in parentheses. Null if
 * it has none. */
const char *text_substitute(Pool *pool, const char *text, const char *name, double value);

/* Numbers with commas between, each in the fewest digits from 15 up that give it back exactly. */
const char *text_numbers(Pool *pool, int count, const double values[]);

/* "(x, y)", for messages. */
typedef struct {
    char text[96];
} Position;
Position text_position(int dim, const double x[]);

/* A search for a name among candidates that are offered one by one. After a miss it knows the
 * list of all, and the closest if any is close enough to be what was meant. */
typedef struct {
    const char *wanted, *closest;
    int distance;
    char all[512];
} Guess;

/* True if the candidate is the wanted name, in any letter case. */
bool guess_offer(Guess *guess, const char *candidate);

/* "did you mean 'y'? ", or nothing if no candidate was close. */
typedef struct {
    char text[128];
} Suggestion;
Suggestion guess_suggestion(const Guess *guess);

/* "unknown KIND 'x'", with any suggestion and the valid names. */
Status guess_fail(const Guess *guess, const char *kind, Error *error);

/* The position of a word among choices that are written "a|b|c". */
Status text_choose(Pool *pool, const char *word, const char *choices, int *choice, Error *error);
