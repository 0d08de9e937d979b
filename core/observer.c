#include "core/observer.h"

void limit_report(const struct observer *observer, const struct chip *chip,
                  const struct limit *limit, int64_t from_ns, int64_t to_ns)
{
    const struct finding finding = {FINDING_BUS_TIMING, SEVERITY_WARNING, to_ns, chip,
                                    PHRASE(limit->text, to_ns - from_ns, limit->min_ns)};
    observer->finding(observer->context, &finding);
}
