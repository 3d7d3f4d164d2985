#include "rewrite/native/tier.h"

void tier_poll(Engine *engine)
{
    (void)engine;
}

void tier_notice(Engine *engine, Function *function)
{
    (void)engine;
    (void)function;
}
