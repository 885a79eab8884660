import {
  cat,
  choose,
  component,
  flipped,
  mux,
  struct,
  type SignalsOf,
  type Value,
} from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import {
  ANALYSER_WORDS,
  registersOf,
  USER_SPACE,
  type AnalyserGroup,
  type RegisterName,
} from "../../spec/registers";
import { ManagementBus, Peripherals, UserLink } from "../interfaces";

/** What the SoC's peripherals would put out. They are not modelled, so a bench plays their part. */
export const PeripheralOutputs = struct({
  trap: 1,
  uartTx: 1,
  debugOut: 1,
  debugOeb: 1,
  spiSck: 1,
  spiCsb: 1,
  spiSdo: 1,
  spiSdoenb: 1,
});
export const PeripheralInputs = struct({ uartRx: 1, debugIn: 1, spiSdi: 1 });

const HOUSEKEEPING_SPACE = 0x26;

/** The management SoC without its CPU: the address decoder, and the enables that live there. */
export const ManagementSoc = component("management_soc", (m) => {
  const cpu = m.port(flipped(ManagementBus));
  const housekeeping = m.port(ManagementBus);
  const user = m.port(UserLink);
  const peripherals = m.port(Peripherals);
  const sent = m.input(PeripheralOutputs);
  const received = m.output(PeripheralInputs);

  const registers = registersOf().filter(({ owner }) => owner === "soc");
  const signals = registers.map(({ name, width }) => m.signal(width, { name }));
  const reg = (name: RegisterName): Value =>
    at(
      signals,
      registers.findIndex((known) => known.name === name),
    );
  const analyser = (group: AnalyserGroup): Value =>
    cat(ANALYSER_WORDS.map((word) => reg(`reg_la${word}_${group}`)));

  const ownAck = m.signal(1);
  const toSoc = cpu.stb.and(cpu.adr.matches(...registers.map(({ address }) => address)));
  m.sync(ownAck, toSoc.and(ownAck.not()));
  m.if(toSoc.and(cpu.we).and(cpu.sel.any()), () => {
    const decoder = m.switch(cpu.adr);
    for (const [index, { address, writable }] of registers.entries()) {
      if (writable) decoder.case(address, () => m.sync(at(signals, index), cpu.wdata));
    }
  });
  m.comb(cpu.ack, ownAck);
  m.comb(
    cpu.rdata,
    choose(
      cpu.adr,
      registers.map(({ address }, index) => [address, at(signals, index)] as const),
      0,
    ),
  );

  const route = (target: SignalsOf<typeof ManagementBus>, chosen: Value): void => {
    for (const line of ["cyc", "stb"] as const) m.comb(target[line], cpu[line].and(chosen));
    for (const line of ["we", "sel", "adr", "wdata"] as const) m.comb(target[line], cpu[line]);
    m.if(chosen, () => {
      m.comb(cpu.ack, target.ack);
      m.comb(cpu.rdata, target.rdata);
    });
  };
  route(housekeeping, cpu.adr.slice(24, 32).eq(HOUSEKEEPING_SPACE));
  route(user.bus, cpu.adr.slice(28, 32).eq(USER_SPACE >> 28));

  m.comb(user.busEnable, reg("reg_wb_enable"));
  m.comb(user.irqEnable, reg("reg_user_irq_enable"));
  m.comb(user.la.out, analyser("data"));
  m.comb(user.la.oenb, analyser("oenb").not());
  m.comb(user.la.iena, analyser("iena").not());
  m.comb(analyser("data_in"), user.la.in);

  const { debug, uart, spi, flash } = peripherals;
  m.comb(
    cat(debug.enabled, debug.out, debug.oeb),
    cat(reg("reg_debug_mode"), sent.debugOut, sent.debugOeb),
  );
  // The debug port talks through the UART.
  m.comb(cat(uart.enabled, uart.tx), cat(mux(debug.in, 1, reg("reg_uart_enable")), sent.uartTx));
  m.comb(spi.enabled, reg("reg_spi_enable"));
  m.comb(
    cat(spi.sck, spi.csb, spi.sdo, spi.sdoenb),
    cat(sent.spiSck, sent.spiCsb, sent.spiSdo, sent.spiSdoenb),
  );
  m.comb(peripherals.trap, sent.trap);
  m.comb(received, { uartRx: uart.rx, debugIn: debug.in, spiSdi: spi.sdi });
  // With no CPU to fetch code, the flash rests.
  m.comb(cat(flash.quad, flash.sck, flash.do), 0);
  m.comb(cat(flash.csb, flash.oeb), 0b11111);
  return { cpu, housekeeping, user, peripherals, sent, received };
});
