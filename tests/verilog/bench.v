// Turns the display on and writes A5h to register 04h, for Icarus and Verilator to dump.
// It plays the chip's acknowledges too.
`timescale 1ns / 1ps
module bench;
`ifdef VERILATOR
    localparam RELEASED = 1'b1;
`else
    localparam RELEASED = 1'bz;
`endif
    reg scl_low, sda_low;
    wire scl = scl_low ? 1'b0 : 1'b1;
    wire sda = sda_low ? 1'b0 : RELEASED;
    wire [1:0] bus = {scl, sda};

    task send(input [8:0] bits);
        for (integer i = 8; i >= 0; i = i - 1) begin
            #1000 sda_low = !bits[i];
            #4000 scl_low = 0;
            #5000 scl_low = 1;
        end
    endtask

    initial begin
        $dumpfile("bench.vcd");
        $dumpvars;
        scl_low = 0;
        #10 sda_low = 0;
        #5000 sda_low = 1;
        #5000 scl_low = 1;
        send({8'h70, 1'b0});
        send({8'h02, 1'b0});
        send({8'h01, 1'b0});
        send({8'h00, 1'b0});
        send({8'hA5, 1'b0});
        #1000 sda_low = 1;
        #4000 scl_low = 0;
        #5000 sda_low = 0;
        #5000 $finish;
    end
endmodule
