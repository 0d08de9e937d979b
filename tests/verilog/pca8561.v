// The PCA8561A, written from its data sheet as somebody without segsim would: evaluated on edges
// only, with no timing checks, meter or volts. It is the independent model of the lock-step test and
// the yardstick of the benchmark. Where the sheet is silent it follows docs/parts/pca8561.md.
//
// Levels are sixths of V_LCD. The test bench supplies lcd_clk, one period for each slot.
module pca8561 (
    input scl,
    input sda,  // the wire, with the chip's own pull in it
    // verilator tracing_off
    input lcd_clk,
    output reg sda_low,
    output enabled,
    output [11:0] slot_hz,
    // verilator tracing_on
    output [2:0] com[4],
    output [2:0] seg[18]
);
    // verilator tracing_off

    // Table 5.
    reg [4:0] device_ctrl = 5'b00100;
    reg [4:0] display_ctrl_1 = 0;
    reg [2:0] display_ctrl_2 = 0;
    reg [95:0] ram = 0;
    reg [4:0] pointer = 0;

    wire [2:0] lines = 3'd4 - {1'b0, display_ctrl_1[3:2]};
    wire [8:0] frame_hz = {{1'b0, device_ctrl[4:2]} + 4'd1, 5'b0};
    wire [1:0] blink = display_ctrl_2[2:1];
    assign enabled = display_ctrl_1[0];
    assign slot_hz = {2'b0, frame_hz, 1'b0} * {9'b0, lines};

    // Section 11.1. A START or STOP flips a flag, which the next clock edge notices.
    localparam IDLE = 0, ADDRESS = 1, POINTER = 2, WRITE = 3, IGNORE = 4, READ = 5;
    reg [2:0] state = IDLE;
    reg started = 0, start_seen = 0, stopped = 0, stop_seen = 0;
    reg [3:0] clocks = 0;
    reg [7:0] shift = 0, reply = 0;
    reg sampled = 0;
    reg restart = 0, blink_restart = 0;

    initial sda_low = 0;
    always @(negedge sda) if (scl) started <= !start_seen;
    always @(posedge sda) if (scl) stopped <= !stop_seen;
    always @(posedge scl) sampled <= sda;

    wire [7:0] byte_in = {shift[6:0], sampled};
    wire [6:0] ram_bit = {pointer[3:0] - 4'd4, 3'b0};
    wire last_of_row = pointer == 6 || pointer == 9 || pointer == 12 || pointer == 15;

    function [7:0] register_at_pointer();
        case (pointer)
            0, 16: return 0;
            1: return {3'b0, device_ctrl};
            2: return {3'b0, display_ctrl_1};
            3: return {5'b0, display_ctrl_2};
            default: return ram[ram_bit+:8];
        endcase
    endfunction

    task write_register();
        if (pointer != 16) pointer <= pointer + 1;
        case (pointer)
            0:
            if (byte_in == 8'h2C) begin
                {device_ctrl, display_ctrl_1, display_ctrl_2} <= {5'b00100, 8'b0};
                {ram, pointer} <= 0;
            end
            1: device_ctrl <= byte_in[4:0];
            2: begin
                display_ctrl_1 <= byte_in[4:0];
                if (byte_in[0] && !enabled) restart <= !restart;
            end
            3: begin
                display_ctrl_2 <= byte_in[2:0];
                if (byte_in[2:1] != blink) blink_restart <= !blink_restart;
            end
            16: ;
            default: ram[ram_bit+:8] <= last_of_row ? byte_in & 8'h03 : byte_in;
        endcase
    endtask

    always @(negedge scl) begin
        start_seen <= started;
        stop_seen <= stopped;
        if (started != start_seen) {state, clocks} <= {3'(ADDRESS), 4'd0};
        else if (stopped != stop_seen) state <= IDLE;
        else if (state != IDLE) begin
            clocks <= clocks == 8 ? 0 : clocks + 1;
            shift <= byte_in;
            if (clocks == 8) begin
                // After the acknowledge: a read goes on for as long as it is acknowledged.
                reply <= register_at_pointer() << 1;
                sda_low <= state == READ && !sampled && register_at_pointer() < 8'h80;
                if (state == READ && sampled) state <= IDLE;
            end else if (clocks == 7) begin
                sda_low <= state != READ && (state != ADDRESS || byte_in[7:1] == 7'h38);
                case (state)
                    ADDRESS: state <= byte_in[7:1] != 7'h38 ? IDLE : byte_in[0] ? READ : POINTER;
                    POINTER: begin
                        state <= byte_in < 16 ? WRITE : IGNORE;
                        if (byte_in < 16) pointer <= byte_in[4:0];
                    end
                    WRITE: write_register();
                    READ: if (pointer != 16) pointer <= pointer + 1;
                    default: ;
                endcase
            end else if (state == READ) begin
                sda_low <= !reply[7];
                reply <= reply << 1;
            end
        end
    end

    // Section 9.2: two slots for each line, and RAM latched at the start of the line.
    reg [2:0] slot = 0;
    reg odd_frame = 0;
    reg [9:0] blink_frame = 0;
    reg [17:0] latch = 0;
    reg restart_seen = 0, blink_restart_seen = 0;

    function blank(input [9:0] frame);
        return blink != 0 && frame >= {1'b0, frame_hz >> (blink - 1)};
    endfunction

    always @(posedge lcd_clk or posedge restart or negedge restart or posedge blink_restart or
             negedge blink_restart) begin
        automatic reg [2:0] next_slot = slot;
        automatic reg [9:0] next_frame = blink_frame;
        restart_seen <= restart;
        blink_restart_seen <= blink_restart;
        if (restart != restart_seen) begin
            {next_slot, next_frame} = 0;
            odd_frame <= 0;
        end else if (blink_restart != blink_restart_seen) begin
            next_frame = {9'b0, odd_frame};
        end else if ({1'b0, slot} + 1 != {lines, 1'b0}) begin
            next_slot = slot + 1;
        end else begin
            next_slot = 0;
            next_frame = blink_frame + 1 == {frame_hz, 1'b0} >> (blink - 1) ? 0 : blink_frame + 1;
            odd_frame <= !odd_frame;
        end
        if (blink_restart != blink_restart_seen ? blanked : !next_slot[0]) begin
            latch <= blank(next_frame) ? 0 : ram[24*next_slot[2:1]+:18];
            blanked <= blank(next_frame);
        end
        slot <= next_slot;
        blink_frame <= next_frame;
    end
    reg blanked = 0;

    wire second = display_ctrl_2[0] ? odd_frame : slot[0];
    wire third_bias = !display_ctrl_1[1] && lines != 1;

    function [2:0] level(input [2:0] first_half);
        return !enabled ? 0 : second ? 3'd6 - first_half : first_half;
    endfunction

    wire [2:0] com_selected = level(0), com_other = level(third_bias ? 4 : 3);
    wire [2:0] seg_on = level(6), seg_off = level(third_bias ? 2 : 0);

    // Section 9.3.1: unused backplanes repeat used ones.
    wire [1:0] line = slot[2:1];
    assign com[0] = line == 0 ? com_selected : com_other;
    assign com[1] = line == (lines == 1 ? 0 : 1) ? com_selected : com_other;
    assign com[2] = line == (lines <= 2 ? 0 : 2) ? com_selected : com_other;
    assign com[3] = line == (lines == 1 ? 0 : lines == 4 ? 3 : 1) ? com_selected : com_other;
    for (genvar i = 0; i < 18; i++) assign seg[i] = latch[i] ? seg_on : seg_off;
endmodule
