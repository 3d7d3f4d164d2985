/* Counts the work of an exploration, reports its progress, and lets it be interrupted. */
#ifndef MODELCHECK_METER_H
#define MODELCHECK_METER_H

#include "modelcheck/options.h"

/* The explorer keeps the states, transitions and depth of `progress` up to date. */
typedef struct Meter {
    Context *context;
    ExploreOptions options;
    Progress progress;
    uint64_t first_rewrites;
    uint64_t next_tick;
    double start;
    double next_report;
    bool reported;
} Meter;

/* `options` may be NULL: one thread, and no reports. */
Meter meter_new(Context *context, const ExploreOptions *options);

/* Starts the clock again, for an exploration that is resumed. */
void meter_restart(Meter *meter);

/* The work so far, in units of about one cheap transition. */
static inline uint64_t meter_effort(const Meter *meter)
{
    return meter->progress.transitions + (meter->context->rewrites - meter->first_rewrites) / 8;
}

/* The counts at which to give up. */
typedef struct Budget {
    uint64_t transitions;
    uint64_t rewrites;
} Budget;

#define BUDGET_UNLIMITED ((Budget){UINT64_MAX, UINT64_MAX})

static inline bool meter_exceeds(const Meter *meter, Budget budget)
{
    return meter->progress.transitions > budget.transitions ||
           meter->context->rewrites > budget.rewrites;
}

void meter_tick(Meter *meter);

/* Call this often. About once a millisecond it polls, perhaps reports, and returns true. */
static inline bool meter_advance(Meter *meter)
{
    bool due = meter_effort(meter) >= meter->next_tick;
    if (due) {
        meter_tick(meter);
    }
    return due;
}

/* Withdraws the last report, so that something else can be printed. */
void meter_clear(Meter *meter);

/* Passes on the failure of an exploration, adding how far it came. */
_Noreturn void meter_fail(Meter *meter, Failure failure);

#endif
