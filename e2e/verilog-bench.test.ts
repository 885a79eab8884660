import { expect, test } from "vitest";
import {
  accessibilityFindings,
  openPage,
  panel,
  runCommand,
  setEditorText,
  sharedProject,
  showPanel,
} from "./harness";

const COUNTER = `module counter(input clk, input rst, output reg [3:0] count, output full);
  assign full = &count;
  always @(posedge clk)
    if (rst) count <= 0;
    else count <= count + 1;
endmodule
`;

const BENCH = `module counter_tb;
  reg clk = 0, rst = 0;
  wire [3:0] count;
  wire full;
  counter dut(clk, rst, count, full);
  always #5 clk = ~clk;
  initial begin
    $dumpfile("counter.vcd");
    $dumpvars;
    #12 $display("before the reset: %b", count);
    #10 rst = 1;
    #10 rst = 0;
    #50 $display("after it: %0d", count);
    $finish;
  end
endmodule
`;

test("a student's bench shows an x before reset, which leads to its cause", async (context) => {
  const page = await openPage(context, { url: await sharedProject({ "counter.v": "" }) });
  await setEditorText(page, COUNTER + BENCH);
  const row = (await showPanel(page, "Tests")).getByRole("button", { name: "counter_tb" });
  await row.getByRole("img", { name: "Passed" }).waitFor();
  await row.click();

  const output = await showPanel(page, "Console");
  await output.getByText("before the reset: xxxx").waitFor();
  await output.getByText("after it: 5").waitFor();
  await output.getByRole("button", { name: "12 ns" }).click();

  const line = panel(page, "Waveforms").getByRole("row").filter({ hasText: "full" }).first();
  await expect.poll(() => line.innerText()).toMatch(/full\s+x/i);
  await line.getByRole("rowheader").click();
  await page.keyboard.press("w");
  const cause = panel(page, "Why this value?").getByRole("button").first();
  await expect
    .poll(() => cause.innerText())
    .toMatch(/counter_tb\.dut\.count = xxxx[^]*no initial value[^]*known at 25 ns[^]*counter\.v:1/);
  expect(await accessibilityFindings(page)).toEqual([]);

  await page.getByRole("button", { name: "Files that the bench wrote" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "counter.vcd" }).click(),
  ]);
  expect(download.suggestedFilename()).toBe("counter.vcd");

  await runCommand(page, "Check for x after reset");
  await (
    await showPanel(page, "Console")
  )
    .getByText("Every output is known after reset.")
    .waitFor();
});

test("a bench with no $finish pauses and runs on, and a loop is reported with its line", async (context) => {
  const files = {
    "counter.v": COUNTER,
    "free.v":
      'module free;\n  reg clk = 0;\n  always #5 clk = !clk;\n  initial #15000 $display("later");\nendmodule\n',
    "stuck.v": "module stuck;\n  initial\n    forever #0;\nendmodule\n",
  };
  const page = await openPage(context, { url: await sharedProject(files) });
  const tests = await showPanel(page, "Tests");
  await tests.getByText("this loop goes on without letting time pass").waitFor();
  await tests.getByRole("button", { name: "free" }).click();
  const output = await showPanel(page, "Console");
  await output.getByText("The bench has no $finish").waitFor();
  await page.getByRole("button", { name: "Run on" }).click();
  await output.getByText("later").waitFor();
});
