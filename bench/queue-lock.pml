/* The queue lock of queue-lock.maude for Spin. Each rule is one indivisible step, so both tools
 * see the same states: 219,201 for 8 processes. */
#ifndef N
#define N 8
#endif

mtype = { idle, waiting, critical };
mtype place[N] = idle;
chan queue = [N] of { byte };

active [N] proctype process()
{
    do
    :: d_step { place[_pid] == idle -> queue ! _pid; place[_pid] = waiting }
    :: d_step { place[_pid] == waiting && queue ? [eval(_pid)] -> place[_pid] = critical }
    :: d_step { place[_pid] == critical -> queue ? _; place[_pid] = idle }
    od
}

ltl exclusion { [] !(place[0] == critical && place[1] == critical) }
ltl progress { [] (place[0] == waiting -> <> (place[0] == critical)) }
