// Times segsim, through its public interface, and the Verilog model on the same traffic.
// Usage: against-verilator FOLDER, with segsim on the PATH. Prints rows of a Markdown table.
#include "Vplain.h"
#include "Vtraced.h"

#include <segsim/segsim.h>
#include <verilated_vcd_c.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <functional>
#include <random>
#include <spawn.h>
#include <string>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace
{

constexpr int TURNS = 3;
constexpr int64_t SECOND_NS = 1000000000;
using Transfer = std::array<uint8_t, 13>;
const Transfer TEST = {0x04, 0x46, 0x64, 0x00, 0x90, 0x09, 0x00,
                       0x30, 0x06, 0x00, 0x18, 0x81, 0x00};
const uint8_t DISPLAY_ON[] = {0x02, 0x01};

struct Work {
    std::vector<Transfer> transfers;
    int64_t idle_ns;
};

Work changing_data(size_t count)
{
    std::mt19937 random(static_cast<unsigned>(count));
    Work work = {std::vector<Transfer>(count, TEST), 0};
    for (Transfer &transfer : work.transfers)
        std::generate(transfer.begin() + 1, transfer.end(),
                      [&] { return static_cast<uint8_t>(random()); });
    return work;
}

// The model is evaluated only when an input changes, and the traced one dumps only then.
template <class Model> class Bench
{
  public:
    explicit Bench(const std::string &dump)
    {
        if constexpr (std::is_same_v<Model, Vtraced>) {
            context.traceEverOn(true);
            model.trace(&trace, 1);
            trace.open(dump.c_str());
        }
        model.scl = model.sda = 1;
        evaluate();
    }

    void write(const uint8_t *bytes, size_t count)
    {
        set_sda(1300, false);
        set_scl(1200, false);
        send(0x70);
        for (size_t i = 0; i < count; i++)
            send(bytes[i]);
        set_sda(300, false);
        set_scl(1000, true);
        set_sda(1200, true);
        wait(1300);
    }

    void wait(int64_t duration_ns)
    {
        const int64_t end_ns = now_ns + duration_ns;
        for (; slot_ns <= end_ns; slot_ns += SECOND_NS / 512) {
            now_ns = slot_ns;
            model.lcd_clk = 1;
            evaluate();
            model.lcd_clk = 0;
            model.eval();
        }
        now_ns = end_ns;
    }

    size_t acknowledged() const
    {
        return acks;
    }

  private:
    void evaluate()
    {
        model.eval();
        if constexpr (std::is_same_v<Model, Vtraced>) {
            if (now_ns > dumped_ns)
                trace.dump(static_cast<uint64_t>(dumped_ns = now_ns));
        }
    }

    void set_sda(int64_t after_ns, bool high)
    {
        const CData wire = high && model.sda_low == 0;
        wait(after_ns);
        if (wire != model.sda) {
            model.sda = wire;
            evaluate();
        }
    }

    void set_scl(int64_t after_ns, bool high)
    {
        wait(after_ns);
        model.scl = high;
        evaluate();
    }

    void send(unsigned byte)
    {
        for (unsigned mask = 0x100; mask != 0; mask >>= 1) {
            set_sda(300, ((byte << 1 | 1) & mask) != 0);
            set_scl(1000, true);
            acks += mask == 1 && model.sda == 0;
            set_scl(1200, false);
        }
    }

    VerilatedContext context;
    Model model{&context};
    VerilatedVcdC trace;
    int64_t now_ns = 0, dumped_ns = -1, slot_ns = SECOND_NS / 512;
    size_t acks = 0;
};

void require(bool condition, const char *what)
{
    if (!condition)
        throw std::runtime_error(what);
}

template <class Model> void run_verilator(const Work &work, const std::string &dump)
{
    Bench<Model> bench(dump);
    bench.write(DISPLAY_ON, sizeof DISPLAY_ON);
    for (const Transfer &transfer : work.transfers)
        bench.write(transfer.data(), transfer.size());
    bench.wait(work.idle_ns);
    require(bench.acknowledged() == 3 + 14 * work.transfers.size(), "the model missed a byte");
}

void run_segsim(const Work &work, const std::string &dump)
{
    segsim_board *board = segsim_new(0);
    int status = segsim_add_chip(board, "pca8561a") | segsim_set_i2c_speed(board, 400e3);
    if (!dump.empty())
        status |= segsim_attach_dump(board, dump.c_str());
    status |= segsim_i2c_transfer(board, 0x38, DISPLAY_ON, sizeof DISPLAY_ON, nullptr, 0);
    for (const Transfer &transfer : work.transfers)
        status |= segsim_i2c_transfer(board, 0x38, transfer.data(), transfer.size(), nullptr, 0);
    status |= segsim_advance(board, work.idle_ns) | segsim_finish(board);
    require(status == SEGSIM_OK && segsim_finding_count(board) == 0, "segsim failed");
    segsim_free(board);
}

// The first `lines` transfers, repeated until there are as many as in the work.
void write_scenario(const std::string &path, const Work &work, size_t lines)
{
    std::ofstream file(path);
    file << "chip pca8561a\ni2c speed 400kHz\ni2c write 38 02 01\n";
    file << "repeat " << work.transfers.size() / lines << "\n" << std::hex << std::uppercase;
    for (size_t i = 0; i < lines; i++) {
        file << "i2c write 38";
        for (const uint8_t byte : work.transfers[i])
            file << ' ' << (byte >> 4) << (byte & 0xF);
        file << '\n';
    }
    require((file << "end" << std::endl).good(), "cannot write the scenario");
}

void run_command(std::string scenario)
{
    std::string words[] = {"segsim", "run", "--quiet"};
    char *arguments[] = {words[0].data(), words[1].data(), words[2].data(), scenario.data(),
                         nullptr};
    pid_t child = 0;
    int status = 0;
    require(posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments, environ) == 0 &&
                waitpid(child, &status, 0) == child && status == 0,
            "the command failed");
}

void write_plainly(const std::string &path, uintmax_t size)
{
    const std::vector<char> block(1 << 18, 'x');
    const int file = open(path.c_str(), O_WRONLY | O_CREAT, 0666);
    for (uintmax_t done = 0; done < size; done += block.size())
        require(write(file, block.data(), block.size()) > 0, "cannot write");
    close(file);
}

struct Result {
    double seconds = 1e9;
    uintmax_t bytes = 0;
};

// Twice running, since the page cache is quickest on memory that the same writer has just freed.
void take_turn(Result &best, const std::string &dump, const std::function<void()> &run)
{
    for (int i = 0; i < 2; i++) {
        const auto start = std::chrono::steady_clock::now();
        run();
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        best.seconds = std::min(best.seconds, taken.count());
        if (std::filesystem::is_regular_file(dump)) {
            best.bytes = std::filesystem::file_size(dump);
            std::filesystem::remove(dump);
        }
    }
}

// They take turns, so that a busy spell of the machine hits all. The best run of each counts.
void compare(const char *name, const Work &work, const std::string &dump,
             const std::function<void()> &run_ours)
{
    const auto verilator = dump.empty() ? run_verilator<Vplain> : run_verilator<Vtraced>;
    Result ours, theirs, plain;
    for (int i = 0; i < TURNS; i++) {
        take_turn(ours, dump, run_ours);
        take_turn(theirs, dump, [&] { verilator(work, dump); });
        if (ours.bytes > 0)
            take_turn(plain, dump, [&] { write_plainly(dump, ours.bytes); });
    }
    std::printf("| %s | %.3f s | %.3f s | %.1f times |", name, ours.seconds, theirs.seconds,
                theirs.seconds / ours.seconds);
    if (ours.bytes > 0)
        std::printf(" %ju MB against %ju MB; %.1f times as long as plain `write`",
                    ours.bytes / 1000000, theirs.bytes / 1000000, ours.seconds / plain.seconds);
    std::puts(" |");
    std::fflush(stdout);
}

void compare_library(const char *name, const Work &work, const std::string &dump)
{
    compare(name, work, dump, [&] { run_segsim(work, dump); });
}

// The whole process counts: its start, reading the scenario, the run and the verdict.
void compare_command(const char *name, Work work, size_t lines, const std::string &scenario)
{
    for (size_t i = lines; i < work.transfers.size(); i++)
        work.transfers[i] = work.transfers[i - lines];
    write_scenario(scenario, work, lines);
    compare(name, work, "", [&] { run_command(scenario); });
    std::filesystem::remove(scenario);
}

} // namespace

int main(int argc, char **argv)
try {
    require(argc == 2, "usage: against-verilator FOLDER");
    const std::string file = std::string(argv[1]) + "/bench.vcd";
    const std::string scenario = std::string(argv[1]) + "/bench.scn";
    const Work two_hours = {{TEST}, 7200 * SECOND_NS};
    compare_library("200,000 I²C writes", changing_data(200000), "");
    compare_command("The same by `segsim run`, from 200,000 lines", changing_data(200000), 200000,
                    scenario);
    compare_command("The same by `segsim run`, from 100 lines in a `repeat`", changing_data(200000),
                    100, scenario);
    compare_library("50,000 I²C writes, VCD to a file", changing_data(50000), file);
    compare_library("The same, to `/dev/null`", changing_data(50000), "/dev/null");
    compare_library("Two hours of display, VCD to a file", two_hours, file);
    compare_library("The same, to `/dev/null`", two_hours, "/dev/null");
    return 0;
} catch (const std::exception &trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
