import { cat, choose, component, flipped } from "@lateen/hdl-core";
import { registersOf } from "../../spec/registers";
import { BytePort, ManagementBus } from "../interfaces";

const PAGES = [0x260000, 0x261000, 0x262000];

/** The page digit and the low byte are all that tell two bytes apart. */
function placeOf(address: number): number {
  return ((address >> 12) & 0x300) | (address & 0xff);
}

/** Turns each Wishbone access into four accesses of one byte, clocking the register file itself. */
export const WishboneBridge = component("wishbone_bridge", (m) => {
  const bus = m.port(flipped(ManagementBus));
  const spiStrobing = m.input(1);
  const port = m.port(BytePort);
  const owns = m.output(1);
  const tick = m.output(1);

  const lane = m.signal(2, { crossing: true });
  const readData = m.signal(32, { crossing: true });
  const place = cat(bus.adr.add(lane).slice(0, 8), bus.adr.slice(20, 22));
  const translations = registersOf().flatMap(({ address, spi }) =>
    spi.map((spiAddress, byte) => [placeOf(address + byte), spiAddress] as const),
  );
  // Any other byte goes to the status register, which reads 0 and ignores writes.
  const spiAddress = choose(place, translations, 0);
  const requested = bus.cyc.and(bus.stb).and(bus.adr.slice(8, 32).matches(...PAGES));

  m.sync(tick, 0);
  const fsm = m.fsm(["idle", "setUp", "access", "acknowledge", "idleTick"]);
  fsm.state("idle", () => {
    m.sync(owns, 0);
    m.if(requested, () => fsm.goto("setUp"));
  });
  fsm.state("setUp", () => {
    m.sync(owns, 1);
    m.sync(port.address, spiAddress);
    m.sync(port.wdata, bus.wdata.wordSelect(lane, 8));
    m.sync(port.write, bus.we.and(bus.sel.bitSelect(lane, 1)));
    m.if(spiStrobing.not(), () => fsm.goto("access"));
  });
  fsm.state("access", () => {
    m.sync(tick, 1);
    m.sync(readData.wordSelect(lane, 8), port.rdata);
    m.sync(lane, lane.add(1));
    m.if(lane.all(), () => fsm.goto("acknowledge")).else(() => fsm.goto("setUp"));
  });
  fsm.state("acknowledge", () => {
    m.sync(port.write, 0);
    fsm.goto("idleTick");
  });
  fsm.state("idleTick", () => {
    m.sync(tick, 1);
    fsm.goto("idle");
  });

  m.comb(bus.ack, fsm.is("acknowledge"));
  m.comb(bus.rdata, readData);
  return { bus, spiStrobing, port, owns, tick };
});
