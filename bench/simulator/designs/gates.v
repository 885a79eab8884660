// The processor example beside the SHA-256 core. The benchmark synthesises this to gates.
module gates (
  input          clk,
  output  [31:0] result,
  output  [31:0] reports,
  output [255:0] digest
);
  computer computer (.clk(clk), .rst(1'b0), .result(result), .reports(reports), .trap());
  sha256 sha256 (.clk(clk), .digest(digest), .hashes());
endmodule
