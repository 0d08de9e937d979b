#include "sim/device.h"

#include "core/gpo.h"

double device_pwm_hz(const struct device *device)
{
    const unsigned cycles = device->chip.drive.gpo.step_cycles * PWM_STEPS;
    return cycles ? (double)clock_millihz(&device->chip.pwm_counter.clock) / 1000 / cycles : 0;
}

double device_duty(const struct device *device, unsigned channel)
{
    const struct chip *chip = &device->chip;
    const struct gpo_settings *gpo = &chip->drive.gpo;
    /* Without a clock, PWM stays at whichever level it had. */
    if (!clock_runs(&chip->pwm_counter.clock) && !chip->clk.has_edges)
        return gpo_level(gpo, &chip->pwm_counter, channel, chip_now_ns(chip)) == LOGIC_HIGH;
    return (double)gpo_high_steps(gpo, channel) / PWM_STEPS;
}
