import { component } from "lateen";
import { SpiFlashController, spi } from "lateen/lib";

export const ADDRESS = 0x01_2000;

/** Counts resets in flash: it reads a byte, erases its sector, and writes the byte back plus one. */
export const BootCounter = component("boot_counter", (m) => {
  const flash = m.port(spi());
  const boots = m.output(8);
  const done = m.output(1);

  const controller = m.add(SpiFlashController());
  const { command, readData, writeData } = controller;
  m.connect(controller.spi, flash);
  m.comb(command.data, { address: ADDRESS, length: 1 });
  m.comb(writeData.valid, 1);
  m.comb(writeData.data, boots);
  m.comb(readData.ready, 1);
  // Erased flash reads 0xff, so the first boot is number 0.
  m.if(readData.valid, () => m.sync(boots, readData.data.add(1)));

  const step = m.fsm(["read", "erase", "write", "done"]);
  const steps = [
    ["read", "erase"],
    ["erase", "write"],
    ["write", "done"],
  ] as const;
  for (const [op, next] of steps) {
    step.state(op, () => {
      m.comb(command.valid, 1);
      m.comb(command.data.op, op);
      m.if(command.ready, () => step.goto(next));
    });
  }
  step.state("done", () => m.comb(done, command.ready));

  return { flash, boots, done };
});

export default BootCounter();
