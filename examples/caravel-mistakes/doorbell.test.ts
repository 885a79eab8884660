import {
  board,
  Caravel,
  firmware,
  GPIO_MODE_USER_STD_INPUT_NOPULL,
  GPIO_MODE_USER_STD_INPUT_PULLUP,
  GPIO_MODE_USER_STD_OUTPUT,
} from "lateen/caravel";
import { test, verilog } from "lateen/sim";

test("works on its own", verilog<"io_in" | "io_out">("doorbell"), async (t, dut) => {
  t.set(dut.io_in, 1 << 8);
  t.expect("io_out[13]", 0);
  t.set(dut.io_in, 0);
  t.expect("io_out[13]", 1);
});

const bus = ["wbs_cyc_i", "wbs_stb_i", "wbs_ack_o", "wbs_dat_o"];
const chip = Caravel({
  module: "doorbell",
  ports: ["wb_clk_i", "wb_rst_i", ...bus, "io_in", "io_out", "io_oeb"],
});

test("is found out by the harness", chip, async (t) => {
  const cpu = firmware(t);
  await cpu.configure({
    8: GPIO_MODE_USER_STD_INPUT_PULLUP,
    9: GPIO_MODE_USER_STD_OUTPUT,
    13: GPIO_MODE_USER_STD_INPUT_NOPULL,
    14: GPIO_MODE_USER_STD_OUTPUT,
  });
  await cpu.write("reg_mprj_io_12", GPIO_MODE_USER_STD_OUTPUT);

  const found = board(t)
    .warnings()
    .map(({ code, pads }) => [code, ...pads].join(" "));
  const expected = [
    "drives-managed 12",
    "drives-input 13",
    "reads-disabled 9",
    "oeb-undriven 14",
    "pull-inactive 8",
    "reads-floating 8",
    "not-transferred 12",
    "wishbone-off",
  ];
  if (found.join() !== expected.join()) throw new Error(`found ${found.join(", ")}`);
});
