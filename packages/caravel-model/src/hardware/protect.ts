import { cat, component, flipped, mux, type Value } from "@lateen/hdl-core";
import { ALL_PADS, digitalPads, PAD_COUNT, type Chip } from "../spec/pads";
import { UserLink, wrapperInterface } from "./interfaces";

/** Stands between the harness and the user project. Whatever it blocks is 0. */
export const ManagementProtect = component("management_protect", (m, chip: Chip) => {
  const pads = digitalPads(chip);
  const userPowered = m.input(1);
  const coreClock = m.input(1);
  const userClock = m.input(1);
  const socReset = m.input(1);
  const padIn = m.input(PAD_COUNT);
  const padOut = m.output(PAD_COUNT);
  const padOeb = m.output(PAD_COUNT);
  const soc = m.port(flipped(UserLink));
  const user = m.port(flipped(wrapperInterface(pads.length)));

  const pass = (target: Value, source: Value): void => m.comb(target, mux(userPowered, source, 0));
  m.comb(user.wb_clk_i, coreClock.and(userPowered));
  m.comb(user.user_clock2, userClock.and(userPowered));
  pass(user.wb_rst_i, socReset);

  pass(user.wbs_cyc_i, soc.bus.cyc);
  pass(user.wbs_stb_i, soc.bus.stb);
  pass(user.wbs_we_i, soc.bus.we);
  pass(user.wbs_sel_i, soc.bus.sel);
  pass(user.wbs_adr_i, soc.bus.adr);
  pass(user.wbs_dat_i, soc.bus.wdata);
  pass(soc.bus.ack, user.wbs_ack_o.and(soc.busEnable));
  pass(soc.bus.rdata, mux(soc.busEnable, user.wbs_dat_o, 0));

  pass(user.la_data_in, soc.la.out.and(soc.la.oenb.not()));
  pass(user.la_oenb, soc.la.oenb);
  pass(soc.la.in, user.la_data_out.and(soc.la.iena));
  pass(soc.irq, user.user_irq.and(soc.irqEnable));

  // Caravan's project numbers its pads without the gap that the analog ones leave.
  const byPad = (bits: Value, absent: boolean): Value =>
    chip === "caravel"
      ? bits
      : cat(ALL_PADS.map((pad) => (pads.includes(pad) ? bits.bit(pads.indexOf(pad)) : absent)));
  pass(user.io_in, chip === "caravel" ? padIn : cat(pads.map((pad) => padIn.bit(pad))));
  m.comb(padOut, byPad(user.io_out, false));
  m.comb(padOeb, byPad(user.io_oeb, true));
  return { userPowered, coreClock, userClock, socReset, padIn, padOut, padOeb, soc, user };
});
