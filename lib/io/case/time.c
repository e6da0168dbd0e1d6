/* Reading the time scheme, the frequencies, and the keys of the spectral scheme or of a march. */
#include "io/case/time.h"

#include "io/case/keys.h"

enum { MAX_SNAPSHOTS = 100000, MIN_PERIODIC_SNAPSHOTS = 4 };

static const char *const MARCHING_KEYS[] = {
    "steps", "step", "periods", "end", "start", "periodic_tolerance", "snapshots", "record", NULL};
static const char *const SPECTRAL_KEYS[] = {"oversampling", "prescribe_initial", NULL};

/* The scheme is null for `spectral`. */
static Status find_scheme(const Section *time, const MarchingScheme **scheme, Error *error)
{
    const Entry *entry = section_entry(time, "scheme");
    NameSearch search = {.wanted = entry ? entry->text : "spectral"};
    *scheme = NULL;
    if (!entry || name_search_offer(&search, "spectral"))
        return STATUS_OK;
    for (*scheme = marching_schemes; (*scheme)->name; ++*scheme)
        if (name_search_offer(&search, (*scheme)->name))
            return STATUS_OK;
    name_search_fail(&search, "scheme", error);
    return FAIL_AT(error, "%s", entry->location);
}

static Word first_key_among(const Section *section, const char *const keys[])
{
    for (; *keys; keys++)
        if (section_entry(section, *keys))
            return (Word){section_location(section, *keys), *keys};
    return (Word){0};
}

static Status read_spectral(const Section *section, TimeDescription *time, Error *error)
{
    time->unused_key = first_key_among(section, MARCHING_KEYS);
    time->oversampling_location = section_location(section, "oversampling");
    TRY(section_number_or_auto(section, "oversampling", &time->oversampling, error));
    return read_choice(section, "prescribe_initial", "off|on", &time->prescribe_initial, error);
}

static Status read_marching(const ValueReader *reader, const Section *section,
                            TimeDescription *time, Error *error)
{
    time->unused_key = first_key_among(section, SPECTRAL_KEYS);
    time->step = read_expression(reader, section, "step");
    time->periods = read_expression(reader, section, "periods");
    time->end = read_expression(reader, section, "end");
    time->periodic_tolerance = read_expression(reader, section, "periodic_tolerance");
    const Entry *record = section_entry(section, "record");
    if (record)
        time->record = (Word){record->location, record->text};
    int from_steady;
    TRY(section_choice(section, "start", "initial|steady", &from_steady, error));
    time->from_steady = from_steady;
    TRY(read_count(section, "steps", 1, MAX_TIME_STEPS, &time->steps, error));
    return read_count(section, "snapshots", time->periodic_tolerance ? MIN_PERIODIC_SNAPSHOTS : 1,
                      MAX_SNAPSHOTS, &time->snapshots, error);
}

Status time_read(const ValueReader *reader, const Section *section, Error *error)
{
    TimeDescription *time = &reader->description->time;
    *time = (TimeDescription){.location = section->location,
                              .scheme_location = section_location(section, "scheme")};
    TRY(find_scheme(section, &time->scheme, error));
    TRY(read_spectrum(reader, section, &time->spectrum, error));
    return time->scheme ? read_marching(reader, section, time, error)
                        : read_spectral(section, time, error);
}
