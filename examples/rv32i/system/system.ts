import { char, component, flipped } from "lateen";
import { HandleTable, UartReceiver, UartTransmitter } from "lateen/lib";
import { WishboneDecoder, WishboneRam, wishbone } from "lateen/lib";
import { assemble } from "../assembler";
import { Cpu } from "../cpu";
import { Instruction } from "../isa";
import { DIVIDER, Divider, MULTIPLIER, Multiplier } from "./extensions";
import { FACTORIALS, UART } from "./program";

/** Cycles in each bit. A real 115,200 baud at 50 MHz would be 434. */
export const DIVISOR = 4;

/** A write sends its low byte, and is answered when the transmitter has taken it. */
const UartPort = component("uart_port", (m) => {
  const bus = m.port(flipped(wishbone()));
  const tx = m.output(1);
  const transmitter = m.add(UartTransmitter(DIVISOR));
  m.comb(transmitter.input.valid, bus.stb.and(bus.we));
  m.comb(transmitter.input.data, bus.datW);
  m.comb(bus.ack, bus.stb.and(transmitter.input.ready));
  m.comb(bus.datR, 0);
  m.comb(tx, transmitter.tx);
  return { bus, tx };
});

/** Stands for the other end of the cable: it prints what arrives to the console. */
const Terminal = component("terminal", (m) => {
  const rx = m.input(1);
  const receiver = m.add(UartReceiver(DIVISOR));
  m.comb(receiver.rx, rx);
  m.comb(receiver.output.ready, 1);
  m.if(receiver.output.valid, () => m.print(char(receiver.output.data), { newline: false }));
  return { rx };
});

/** The processor on Wishbone with RAM and a UART, and two extensions behind a table of handles. */
export const System = component("system", (m, program: readonly number[]) => {
  const tx = m.output(1);
  const trap = m.output(1);

  const cpu = m.add(Cpu());
  const ram = m.add(WishboneRam(1024, { init: program }));
  const uart = m.add(UartPort());
  const decoder = m.add(
    WishboneDecoder([
      { base: 0, size: 4096 },
      { base: UART, size: 4 },
    ]),
  );
  m.connect(decoder.targets, [ram.bus, uart.bus]);

  const { bus } = decoder;
  m.comb(bus.cyc, cpu.bus.request);
  m.comb(bus.stb, cpu.bus.request);
  m.comb(bus.we, cpu.bus.writeMask.any());
  m.comb(bus.sel, cpu.bus.writeMask);
  m.comb(bus.adr, cpu.bus.address);
  m.comb(bus.datW, cpu.bus.writeData);
  m.comb(cpu.bus.readData, bus.datR);
  m.comb(cpu.bus.ack, bus.ack);
  m.assert(bus.err.not(), "the program used an address at which there is nothing");

  const table = m.add(HandleTable([MULTIPLIER, DIVIDER], { instruction: Instruction }));
  m.connect(cpu.coprocessor, table.cpu);
  m.connect(table.extensions, [m.add(Multiplier()).port, m.add(Divider()).port]);

  const terminal = m.add(Terminal());
  m.comb(terminal.rx, uart.tx);
  m.comb(tx, uart.tx);
  m.comb(trap, cpu.trap);
  return { tx, trap };
});

export default System(assemble(FACTORIALS));
