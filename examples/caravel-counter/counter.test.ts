import { board, Caravel, firmware, GPIO_MODE_USER_STD_OUTPUT, USER_SPACE } from "lateen/caravel";
import { test } from "lateen/sim";
import { Counter } from "./counter";

const outputs = Object.fromEntries(
  [8, 9, 10, 11, 12, 13, 14, 15].map((pad) => [pad, GPIO_MODE_USER_STD_OUTPUT]),
);

test("reaches the pads only after a transfer", Caravel(Counter()), async (t, chip) => {
  const cpu = firmware(t);
  await cpu.write("reg_mprj_io_8", GPIO_MODE_USER_STD_OUTPUT);
  t.expect(chip.floating.bit(8), 1);
  await cpu.transfer();
  t.expect(chip.floating.bit(8), 0);
  await t.edge(chip.pads.bit(8), "rising", { within: 2 });
});

test(
  "is held by the logic analyser and loaded over Wishbone",
  Caravel(Counter()),
  async (t, chip) => {
    const cpu = firmware(t);
    await cpu.configure(outputs);
    await cpu.write("reg_wb_enable", 1);
    await cpu.write("reg_la1_oenb", 1); // despite its name, 1 drives
    await cpu.write("reg_la1_data", 1);

    await cpu.write(USER_SPACE, 0x12a5);
    await t.tick(20);
    t.expect(chip.pads.slice(8, 16), 0xa5);
    for (const source of [USER_SPACE, "reg_la0_data_in"] as const) {
      const count = await cpu.read(source);
      if (count !== 0x12a5) throw new Error(`read ${count} from ${source}`);
    }

    await cpu.write("reg_la1_data", 0);
    await t.until(chip.pads.slice(8, 16), { equals: 0xff, within: 100 });
    const [warning] = board(t).warnings();
    if (warning) throw new Error(warning.message);
  },
);
