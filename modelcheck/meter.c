/* Progress reports. */
#include "modelcheck/meter.h"

#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

enum { EFFORT_BETWEEN_TICKS = 2048 };

static const double first_report_seconds = 1.0;
static const double report_seconds = 0.25;

Meter meter_new(Context *context, const ExploreOptions *options)
{
    return (Meter){.context = context,
                   .options = options != NULL ? *options : (ExploreOptions){.threads = 1},
                   .first_rewrites = context->rewrites};
}

void meter_restart(Meter *meter)
{
    meter->first_rewrites = meter->context->rewrites;
    meter->next_tick = 0;
    meter->start = 0;
}

void meter_tick(Meter *meter)
{
    meter->next_tick = meter_effort(meter) + EFFORT_BETWEEN_TICKS;
    context_poll(meter->context);
    if (meter->options.progress == NULL) {
        return;
    }
    double now = context_clock();
    if (meter->start == 0) {
        meter->start = now;
        meter->next_report = now + first_report_seconds;
    } else if (now >= meter->next_report) {
        meter->next_report = now + report_seconds;
        meter->progress.seconds = now - meter->start;
        meter->progress.memory = memory_in_use(meter->context);
        meter->reported = true;
        meter->options.progress(meter->options.progress_data, &meter->progress);
    }
}

void meter_clear(Meter *meter)
{
    if (meter->reported) {
        meter->reported = false;
        meter->options.progress(meter->options.progress_data, NULL);
    }
}

void meter_fail(Meter *meter, Failure failure)
{
    Context *context = meter->context;
    const Progress *progress = &meter->progress;
    const char *incomplete = "the result is incomplete";
    meter_clear(meter);
    if (strstr(context->failure_message, incomplete) != NULL) {
        context_rethrow(context, failure);
    }
    context_fail(
        context, failure,
        "%s; %s: explored %" PRIu64 " state%s and %" PRIu64 " transition%s, to depth %" PRIu64,
        context->failure_message, incomplete, progress->states, progress->states == 1 ? "" : "s",
        progress->transitions, progress->transitions == 1 ? "" : "s", progress->depth);
}
