/* Text that users write: reading, splitting, and matching of misspelt names. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Returns the bytes as a string, normalised by text_normalize. All text is UTF-8, so nothing is
 * converted. A stray byte of another encoding is kept: it does no harm in a comment, and elsewhere
 * the parser meets it. A zero byte, of which UTF-16 is full, is refused. */
Status text_decode(Pool *pool, const char *bytes, size_t size, char **text, Error *error);
/* Fails with the message that tells how to convert a UTF-16 file. */
static inline Status text_refuse_encoding(Error *error)
{
    return FAIL(error, "this is not UTF-8 text; if it is UTF-16, convert it with "
                       "iconv -f UTF-16 -t UTF-8");
}

/* Fails unless the name is valid UTF-8, as other programs expect of the names in a dataset. */
Status text_check_name(const char *name, Error *error);

/* Replaces, in place, the line ends, quotes, spaces and minus signs of editors and word processors
 * by plain ones, and removes byte-order marks. */
char *text_normalize(char *text);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

/* Cuts the text at each separator outside parentheses, and trims the parts. Returns their count. */
int text_split(Pool *pool, const char *text, char separator, char ***parts);

bool text_ends_with(const char *text, const char *ending);

/* The length of the name that starts the text: a letter or _, and then letters, _ or digits. */
size_t text_name_length(const char *text);

/* Returns the text with each whole `name`, in any letter case, replaced by the value in
 * parentheses. Returns null if the name does not occur. */
const char *text_substitute(Pool *pool, const char *text, const char *name, double value);

/* Lists numbers with commas between. Each has the fewest digits, from 15 up, that read back
 * exactly. */
const char *text_numbers(Pool *pool, int count, const double values[]);

/* "(x, y)", for messages. */
typedef struct {
    char text[96];
} Position;
Position text_position(int dim, const double x[]);

/* A search for a name among candidates that are offered one by one. If none matches, it holds the
 * list of all candidates, and the closest one if that could be what was meant. */
typedef struct {
    const char *wanted, *closest;
    int distance;
    char all[512];
} NameSearch;

/* True if the candidate is the wanted name, in any letter case. */
bool name_search_offer(NameSearch *search, const char *candidate);

/* "did you mean 'y'? ", or nothing if no candidate was close. */
typedef struct {
    char text[128];
} Suggestion;
Suggestion name_search_suggestion(const NameSearch *search);

/* Fails with "unknown KIND 'x'", any suggestion, and the valid names. */
Status name_search_fail(const NameSearch *search, const char *kind, Error *error);

/* Finds the index of a word among choices that are written "a|b|c". */
Status text_choose(Pool *pool, const char *word, const char *choices, int *choice, Error *error);
