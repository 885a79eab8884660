import { board, Caravel, firmware } from "lateen/caravel";
import { rv32im } from "lateen/isa";
import { test } from "lateen/sim";
import bytes from "./firmware.s" with { type: "bytes" };
import { Lamps } from "./lamps";

// An ELF from riscv64-unknown-elf-gcc loads in the same way.
const program = rv32im.load(bytes, { file: "firmware.s" });

test("firmware lights the lamps", Caravel(Lamps()), async (t, chip) => {
  t.expect(chip.floating.slice(8, 16), 0xff);
  const { output } = await firmware(t).run(program);
  t.expect(chip.floating.slice(8, 16), 0);
  t.expect(chip.pads.slice(8, 16), 0xff);
  if (output !== "All lit\n") throw new Error(`the UART sent ${JSON.stringify(output)}`);
  const [warning] = board(t).warnings();
  if (warning) throw new Error(warning.message);
});
