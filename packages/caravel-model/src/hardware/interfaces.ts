import { array, bundle, input, output, struct, type SignalsOf } from "@lateen/hdl-core";
import { CONFIG_FIELDS } from "../spec/modes";
import { PAD_COUNT } from "../spec/pads";

export const PadConfig = struct(
  Object.fromEntries(CONFIG_FIELDS.map(([name, width]) => [name, width])),
);
export const PadConfigs = array(PadConfig, PAD_COUNT);

/** Wishbone, from the management SoC's side. */
export const ManagementBus = bundle({
  cyc: output(1),
  stb: output(1),
  we: output(1),
  sel: output(4),
  adr: output(32),
  wdata: output(32),
  ack: input(1),
  rdata: input(32),
});

/** One byte of the register file, from the side of whoever accesses it. */
export const BytePort = bundle({
  address: output(8),
  write: output(1),
  wdata: output(8),
  rdata: input(8),
});

/** The lines that run along both serial chains. */
export const ChainLines = struct({ resetn: 1, load: 1, clock: 1, data1: 1, data2: 1 });

/** How far an SPI frame has got in handing its pins to a flash chip. */
export const PassThrough = struct({
  managementSelected: 1,
  managementClocked: 1,
  userSelected: 1,
  userClocked: 1,
});

export const Supplies = bundle({
  vccd1: input(1, { init: 1 }),
  vccd2: input(1, { init: 1 }),
  vdda1: input(1, { init: 1 }),
  vdda2: input(1, { init: 1 }),
});

/** The SoC's peripherals that can borrow pads, from the SoC's side. */
export const Peripherals = bundle({
  trap: output(1),
  debug: bundle({ enabled: output(1), out: output(1), oeb: output(1), in: input(1) }),
  uart: bundle({ enabled: output(1), tx: output(1), rx: input(1) }),
  spi: bundle({
    enabled: output(1),
    sck: output(1),
    csb: output(1),
    sdo: output(1),
    sdoenb: output(1),
    sdi: input(1),
  }),
  flash: bundle({
    quad: output(1),
    csb: output(1),
    sck: output(1),
    do: output(4),
    oeb: output(4),
    di: input(4),
  }),
});

/** The management flash's own pins, from the chip's side. */
export const FlashPins = bundle({
  csb: output(1),
  sck: output(1),
  do: output(2),
  oeb: output(2),
  di: input(2),
});

/** All that passes between the SoC and the user project, from the SoC's side. */
export const UserLink = bundle({
  bus: ManagementBus,
  busEnable: output(1),
  la: bundle({ out: output(128), oenb: output(128), iena: output(128), in: input(128) }),
  irqEnable: output(3),
  irq: input(3),
});

/** The digital ports of `user_project_wrapper`, as the project sees them. */
// oxlint-disable-next-line typescript/explicit-function-return-type -- the members spell the type
export function wrapperInterface(pads: number) {
  return bundle({
    wb_clk_i: input(1),
    wb_rst_i: input(1),
    wbs_stb_i: input(1),
    wbs_cyc_i: input(1),
    wbs_we_i: input(1),
    wbs_sel_i: input(4),
    wbs_dat_i: input(32),
    wbs_adr_i: input(32),
    wbs_ack_o: output(1),
    wbs_dat_o: output(32),
    la_data_in: input(128),
    la_data_out: output(128),
    la_oenb: input(128),
    io_in: input(pads),
    io_out: output(pads),
    io_oeb: output(pads),
    user_clock2: input(1),
    user_irq: output(3),
  });
}

export type WrapperSignals = SignalsOf<ReturnType<typeof wrapperInterface>>;
