// segsim and the Verilog model get the same random traffic, edge by edge, and must agree on every
// bit of SDA and on every output in every slot.
#include "Vpca8561.h"

#include <segsim/segsim.h>

#include <csetjmp>
#include <cstdarg>
#include <cstddef>
#include <random>
#include <string>

extern "C" {
#include <cmocka.h>
}

namespace
{

constexpr int64_t QUARTER_BIT_NS = 2500;
// segsim acts on a falling SCL edge this much later, so the model is given it then.
constexpr int64_t RESPONSE_NS = 100;
constexpr double VLCD = 3.0;

class Pair
{
  public:
    Pair()
    {
        segsim_add_chip(board, "pca8561a,vlcd=3V");
        model.scl = model.sda = 1;
        model.eval();
    }
    ~Pair()
    {
        segsim_free(board);
    }
    Pair(const Pair &) = delete;
    Pair &operator=(const Pair &) = delete;

    // The model has no oscillator. Its slots come at 2 * f_fr * n, from the moment it is enabled.
    void wait(int64_t duration_ns)
    {
        const int64_t end_ns = segsim_now(board) + duration_ns;
        while (model.enabled && next_slot_ns() <= end_ns) {
            segsim_advance(board, next_slot_ns() - segsim_now(board));
            slots_since_enabled++;
            slots++;
            for (const bool level : {true, false}) {
                model.lcd_clk = level;
                model.eval();
            }
            compare_outputs();
        }
        segsim_advance(board, end_ns - segsim_now(board));
    }

    void start()
    {
        set_sda(true);
        set_scl(true);
        set_sda(false);
        set_scl(false);
    }

    void stop()
    {
        set_sda(false);
        set_scl(true);
        set_sda(true);
    }

    // The first `count` of nine bits, MSB first.
    void clock(unsigned bits, unsigned count = 9)
    {
        for (unsigned i = 0; i < count; i++) {
            set_sda((bits >> (8 - i) & 1) != 0);
            set_scl(true);
            assert_int_equal(segsim_get_pin(board, "sda"), model.sda);
            set_scl(false);
        }
        compare_outputs();
    }

    void send(unsigned byte)
    {
        clock(byte << 1 | 1);
    }

    bool is_enabled() const
    {
        return model.enabled != 0;
    }

    int64_t slots_compared() const
    {
        return slots;
    }

  private:
    int64_t next_slot_ns() const
    {
        return enabled_ns + (slots_since_enabled + 1) * 1000000000 / model.slot_hz;
    }

    void settle_model()
    {
        const bool was_enabled = is_enabled();
        model.eval();
        model.sda = sda && model.sda_low == 0;
        model.eval();
        if (is_enabled() && !was_enabled) {
            enabled_ns = segsim_now(board);
            slots_since_enabled = 0;
        }
    }

    void set_sda(bool high)
    {
        sda = high;
        segsim_set_pin(board, "sda", high);
        settle_model();
        wait(QUARTER_BIT_NS);
    }

    void set_scl(bool high)
    {
        segsim_set_pin(board, "scl", high);
        wait(RESPONSE_NS);
        model.scl = high;
        settle_model();
        wait(QUARTER_BIT_NS);
    }

    void compare_outputs()
    {
        for (int i = 0; i < 4 + 18; i++) {
            const std::string name =
                i < 4 ? "COM" + std::to_string(i) : "SEG" + std::to_string(i - 4);
            const double expected = (i < 4 ? model.com[i] : model.seg[i - 4]) * VLCD / 6;
            double volts = -1;
            segsim_get_output(board, name.c_str(), &volts);
            if (std::abs(volts - expected) > 1e-9)
                fail_msg("%s is %g V in segsim and %g V in the model at %lld ns", name.c_str(),
                         volts, expected, static_cast<long long>(segsim_now(board)));
        }
    }

    segsim_board *board = segsim_new(0);
    VerilatedContext context;
    Vpca8561 model{&context};
    bool sda = true;
    int64_t enabled_ns = 0, slots_since_enabled = 0, slots = 0;
};

class Traffic
{
  public:
    explicit Traffic(unsigned seed) : random(seed)
    {
    }

    void run_transfer(Pair &pair)
    {
        const unsigned kind = below(20);
        pair.start();
        if (kind == 0)
            pair.send(below(2) != 0 ? 0x72 : 0xE0);
        else if (kind < 4)
            read(pair);
        else
            write(pair, kind < 12 ? 4 + below(14) : below(4));
        if (kind >= 4 && below(8) == 0)
            pair.clock(below(512), 1 + below(6));
        pair.stop();
        pair.wait(below(30) == 0 ? below(1500000000) : below(8000000));
    }

  private:
    unsigned below(unsigned limit)
    {
        return static_cast<unsigned>(random() % limit);
    }

    void read(Pair &pair)
    {
        pair.send(0x71);
        for (unsigned left = 1 + below(6); left > 0; left--)
            pair.clock(0x1FE | (left == 1 ? 1 : 0));
    }

    // The sheet does not say where a frame goes on after its length has changed, so the frame rate
    // and the mode change only while the display is off.
    unsigned value_for(const Pair &pair, unsigned address)
    {
        if (address == 0)
            return below(4) == 0 ? 0x2C : 0x00;
        if (address == 1)
            return device_ctrl = pair.is_enabled() ? device_ctrl : below(8) << 2 | below(2);
        if (address == 2 && !pair.is_enabled())
            mux = below(4);
        return address == 2 ? below(2) << 4 | mux << 2 | below(2) << 1 | (below(4) != 0 ? 1 : 0)
                            : below(256);
    }

    void write(Pair &pair, unsigned address)
    {
        pair.send(0x70);
        pair.send(address);
        for (unsigned left = below(address < 4 ? 4 : 16); left > 0; left--) {
            const unsigned value = value_for(pair, address);
            const bool resets = address == 0 && value == 0x2C;
            pair.send(value);
            address = resets ? 0 : address + 1;
            device_ctrl = resets ? 0x04 : device_ctrl;
        }
    }

    std::mt19937 random;
    unsigned device_ctrl = 0x04, mux = 0;
};

void both_models_agree_slot_by_slot(void **)
{
    for (unsigned seed = 1; seed <= 8; seed++) {
        Pair pair;
        Traffic traffic(seed);
        for (int i = 0; i < 400; i++)
            traffic.run_transfer(pair);
        assert_true(pair.slots_compared() > 1000);
    }
}

} // namespace

int main()
{
    const CMUnitTest tests[] = {cmocka_unit_test(both_models_agree_slot_by_slot)};
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
