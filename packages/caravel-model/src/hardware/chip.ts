import {
  cat,
  component,
  mux,
  type Design,
  type Module,
  type SignalsOf,
  type Value,
  type ValueOf,
} from "@lateen/hdl-core";
import { PAD_COUNT, SPI_PADS } from "../spec/pads";
import { CpuStandIn } from "./board/cpu";
import { CpuRequest, CYCLE_WIDTH, SpiRequest } from "./board/requests";
import { ManagementSoc, PeripheralInputs, PeripheralOutputs } from "./board/soc";
import { BoardSpiHost } from "./board/spi-host";
import { CaravelCore } from "./core";
import { FlashPins, Supplies, type WrapperSignals } from "./interfaces";
import { completeOptions, type CaravelOptions, type FullOptions } from "./options";
import { PadCells } from "./pads/cells";
import { wrapProject, type UserProject } from "./project";

/** The chip on its board. Words of 38 bits have one for each pad. */
export interface CaravelPorts extends SignalsOf<typeof Supplies> {
  /** The management supply. While it is low, and two clocks more, power-on reset lasts. */
  readonly power: Value;
  /** The reset pin, active low. It resets the SoC and the project, but not the pads. */
  readonly resetb: Value;
  /** The pads that the board drives. */
  readonly board_drives: Value;
  /** The levels that it drives them to. */
  readonly board_level: Value;
  /** The level on each pad: 0 where it is floating or contended. */
  readonly pads: Value;
  readonly floating: Value;
  readonly contended: Value;
  /** As the CPU gets them: `user_irq` in bits 0 to 2, and housekeeping's in bits 3 to 5. */
  readonly irq: Value;
  /** The management flash's pins. */
  readonly flash: SignalsOf<typeof FlashPins>;
  /** The lines of the SoC's UART, SPI master and debug port, which a bench may play. */
  readonly soc_out: ValueOf<typeof PeripheralOutputs>;
  readonly soc_in: ValueOf<typeof PeripheralInputs>;
  /** What `firmware` sets. */
  readonly cpu_request: ValueOf<typeof CpuRequest>;
  /** What `housekeepingSpi` sets. */
  readonly spi_request: ValueOf<typeof SpiRequest>;
}

function describeChip(
  m: Module,
  wrapper: Design<WrapperSignals>,
  options: FullOptions,
): CaravelPorts {
  m.domain("sync", { reset: false });
  const power = m.input(1, { init: 1 });
  const resetb = m.input(1, { init: 1 });
  const supplies = m.port(Supplies);
  const boardDrives = m.input(PAD_COUNT);
  const boardLevel = m.input(PAD_COUNT);
  const socOut = m.input(PeripheralOutputs, {
    init: { uartTx: 1, debugOeb: 1, spiCsb: 1, spiSdoenb: 1 },
  });
  const cpuRequest = m.input(CpuRequest);
  const spiRequest = m.input(SpiRequest);
  const flash = m.port(FlashPins);
  const pads = m.output(PAD_COUNT);
  const floating = m.output(PAD_COUNT);
  const contended = m.output(PAD_COUNT);
  const irq = m.output(6);
  const socIn = m.output(PeripheralInputs);

  m.domain("supply", { clock: m.clock(), reset: power.not(), asyncReset: true });
  const rising = m.signal(2);
  m.sync(rising, cat(true, rising), "supply");
  const porb = rising.bit(1);
  const cycle = m.signal(CYCLE_WIDTH);
  m.sync(cycle, cycle.add(1));

  const core = m.add(CaravelCore(options));
  m.comb(core.clock, m.clock());
  if (options.dll) m.comb(core.dll, m.clock(m.domain("dll", { reset: false })));
  m.comb(core.porb, porb);
  m.comb(core.resetb, resetb);
  for (const supply of ["vccd1", "vccd2", "vdda1", "vdda2"] as const)
    m.comb(core[supply], supplies[supply]);
  m.connect(flash, core.flash);

  const mprj = m.add(wrapper);
  m.connect(core.user, mprj);

  m.domain("core", { clock: core.coreClock, reset: false });
  m.domain("soc", { clock: core.coreClock, reset: core.socReset, asyncReset: true });
  const cpu = m.add(CpuStandIn(), { domain: "core" });
  const management = m.add(ManagementSoc(), { domain: "soc" });
  m.comb(cpu.request, cpuRequest);
  m.comb(cpu.inReset, core.socReset);
  m.comb(cpu.cycle, cycle);
  m.connect(cpu.bus, management.cpu);
  m.connect(management.housekeeping, core.bus);
  m.connect(management.user, core.link);
  m.connect(management.peripherals, core.peripherals);
  m.comb(management.sent, socOut);
  m.comb(socIn, management.received);
  m.comb(irq, cat(core.link.irq, core.irq));

  const host = m.add(BoardSpiHost());
  const cells = m.add(PadCells(PAD_COUNT));
  m.comb(host.request, spiRequest);
  m.comb(host.cycle, cycle);
  m.comb(host.sdo, cells.level.bit(SPI_PADS.sdo));
  m.comb(host.sdoFloats, cells.floating.bit(SPI_PADS.sdo));
  const withHost = (board: Value, lines: Value): Value => {
    const [from, to] = [SPI_PADS.sdi, SPI_PADS.sck + 1];
    return cat(
      board.slice(0, from),
      mux(host.driving, lines, board.slice(from, to)),
      board.slice(to, PAD_COUNT),
    );
  };
  m.comb(cells.boardDrives, withHost(boardDrives, host.driving.repeat(3)));
  m.comb(cells.boardLevel, withHost(boardLevel, cat(host.sdi, host.csb, host.sck)));
  m.comb(cells.powered, porb);
  m.comb(cells.active, core.active);
  m.comb(cells.out, core.padOut);
  m.comb(cells.oeb, core.padOeb);
  m.comb(core.padIn, cells.toCore);
  m.comb(pads, cells.level);
  m.comb(floating, cells.floating);
  m.comb(contended, cells.contended);

  const board = { power, resetb, ...supplies, board_drives: boardDrives, board_level: boardLevel };
  const requests = { soc_out: socOut, cpu_request: cpuRequest, spi_request: spiRequest };
  return { ...board, ...requests, pads, floating, contended, irq, flash, soc_in: socIn };
}

/**
 * A user project inside the Caravel harness, on a board. The project has any of the ports of
 * `user_project_wrapper`, and its default domain runs on `wb_clk_i` and `wb_rst_i`.
 *
 * @example
 * test("drives pad 8", Caravel(Counter()), async (t, chip) => {
 *   await firmware(t).configure({ 8: GPIO_MODE_USER_STD_OUTPUT });
 *   await t.until(chip.pads.bit(8));
 * });
 */
export function Caravel(project: UserProject, options: CaravelOptions = {}): Design<CaravelPorts> {
  const full = completeOptions(options);
  return component(full.chip, describeChip)(wrapProject(full.chip, project), full);
}
