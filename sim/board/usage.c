#include "sim/board/usage.h"

#include <math.h>

static int64_t asleep_ns_at(const struct usage_log *log, int64_t time_ns)
{
    const bool is_asleep = time_ns < log->changed_ns ? !log->is_asleep : log->is_asleep;
    return later(0, log->asleep_ns + (is_asleep ? time_ns - log->changed_ns : 0));
}

void usage_note_sleep(struct usage_log *log, bool is_asleep, int64_t time_ns)
{
    log->has_cpu = true;
    if (is_asleep == log->is_asleep)
        return;
    time_ns = later(time_ns, log->changed_ns);
    log->asleep_ns = asleep_ns_at(log, time_ns);
    log->changed_ns = time_ns;
    log->is_asleep = is_asleep;
}

struct usage usage_so_far(const struct usage_log *log, const struct scene *scene, int64_t now_ns)
{
    struct usage usage = {now_ns, asleep_ns_at(log, now_ns), 0};
    for (unsigned i = 0; i < scene->chips->count; i++)
        usage.coulombs += charge_coulombs(&scene->displays[i]->charge, scene->chips->at[i]);
    return usage;
}

double usage_share_awake(const struct usage_log *log, int64_t now_ns)
{
    const int64_t run_ns = earlier(now_ns, log->stopped_ns);
    if (!log->has_cpu)
        return NAN;
    return fmax(0, 1 - (double)asleep_ns_at(log, run_ns) / (double)later(run_ns, 1));
}
