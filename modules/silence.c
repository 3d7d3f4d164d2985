/* Holding diagnostics back. */
#include "modules/silence.h"

static void restore(void *data)
{
    const Silence *silence = data;
    silence->context->diagnostic_handler = silence->handler;
    silence->context->error_count = silence->error_count;
}

void silence_begin(Context *context, Silence *silence)
{
    *silence = (Silence){.context = context,
                         .handler = context->diagnostic_handler,
                         .error_count = context->error_count};
    context_push_cleanup(context, &silence->cleanup, restore, silence);
    context->diagnostic_handler = NULL;
}

bool silence_end(Silence *silence)
{
    bool had_error = silence->context->error_count > silence->error_count;
    context_pop_cleanup(silence->context);
    restore(silence);
    return had_error;
}
