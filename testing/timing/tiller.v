// A small accumulator machine. Its program adds up the squares of 1 to 5 and halts with 55.
module tiller_alu (
  input      [2:0] op,
  input      [7:0] a,
  input      [7:0] b,
  output reg [7:0] y
);
  wire [7:0] product = a * b;
  wire [7:0] sum = a + b;
  wire [7:0] difference = a - b;
  always @* case (op[1:0])
    2'd0: y = b;
    2'd1: y = sum;
    2'd2: y = difference;
    2'd3: y = product;
  endcase
endmodule

module tiller (
  input            clk,
  input            rst_n,
  output reg [7:0] result,
  output reg       halted
);
  localparam LOAD = 3'd0, ADD = 3'd1, SUB = 3'd2, MUL = 3'd3, STORE = 3'd4, LOOP = 3'd5, HALT = 3'd6;
  localparam NUMBER = 1'b0, SLOT = 1'b1;

  reg [3:0] pc;
  reg [7:0] acc, instruction, fetched;
  reg [7:0] slots [0:1];

  always @* case (pc)
    4'd0:    fetched = {STORE, SLOT, 4'd1};
    4'd1:    fetched = {LOAD, NUMBER, 4'd5};
    4'd2:    fetched = {STORE, SLOT, 4'd0};
    4'd3:    fetched = {MUL, SLOT, 4'd0};
    4'd4:    fetched = {ADD, SLOT, 4'd1};
    4'd5:    fetched = {STORE, SLOT, 4'd1};
    4'd6:    fetched = {LOAD, SLOT, 4'd0};
    4'd7:    fetched = {SUB, NUMBER, 4'd1};
    4'd8:    fetched = {LOOP, NUMBER, 4'd2};
    4'd9:    fetched = {LOAD, SLOT, 4'd1};
    default: fetched = {HALT, NUMBER, 4'd0};
  endcase

  wire [2:0] op = instruction[7:5];
  wire [7:0] operand = instruction[4] ? slots[instruction[0]] : {4'd0, instruction[3:0]};
  wire       jump = op == LOOP && acc != 0;
  wire [7:0] outcome;
  tiller_alu alu (.op(op), .a(acc), .b(operand), .y(outcome));

  always @(posedge clk) if (op == STORE) slots[instruction[0]] <= acc;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      pc <= 0;
      acc <= 0;
      instruction <= 0;
      result <= 0;
      halted <= 0;
    end else if (op == HALT) begin
      result <= acc;
      halted <= 1;
    end else begin
      // A jump drops the instruction that was fetched behind it.
      instruction <= jump ? {ADD, NUMBER, 4'd0} : fetched;
      pc <= jump ? instruction[3:0] : pc + 1;
      if (!op[2]) acc <= outcome;
    end
endmodule
