import { cat, component, mux } from "@lateen/hdl-core";
import { BytePort, PassThrough } from "../interfaces";

/** The housekeeping SPI: a command byte, an address byte and data. SCK is its only clock. */
export const HousekeepingSpi = component("housekeeping_spi", (m) => {
  const sck = m.input(1);
  const sdi = m.input(1);
  const idle = m.input(1);
  const sdo = m.output(1);
  const sdoOff = m.output(1, { init: 1, crossing: true });
  const port = m.port(BytePort);
  const strobing = m.output(1);
  const pass = m.output(PassThrough, { crossing: true });
  const resetSoc = m.output(1);

  m.domain("sync", { clock: sck, reset: idle, asyncReset: true });
  m.domain("falling", { clock: sck, edge: "falling", reset: idle, asyncReset: true });

  const bit = m.signal(3);
  const writes = m.signal(1, { crossing: true });
  const reads = m.signal(1, { crossing: true });
  const bytesLeft = m.signal(3, { crossing: true });
  const toManagementFlash = m.signal(1, { crossing: true });
  const toUserFlash = m.signal(1, { crossing: true });
  const address = m.signal(8, { crossing: true });
  const received = m.signal(7, { crossing: true });
  const readStrobe = m.signal(1);
  const lastBit = bit.all();

  m.sync(bit, bit.add(1));
  m.sync(readStrobe, 0);
  const fsm = m.fsm(["command", "address", "data", "managementFlash", "userFlash"]);
  fsm.state("command", () => {
    m.switch(bit)
      .case(0, () => m.sync(writes, sdi))
      .case(1, () => m.sync(reads, sdi))
      .case(5, () => m.sync(toManagementFlash, sdi))
      .case(6, () => {
        m.sync(toUserFlash, sdi);
        m.sync(pass.managementSelected, toManagementFlash);
      })
      .case(7, () => {
        m.sync(pass.userSelected, toUserFlash);
        m.if(toManagementFlash, () => fsm.goto("managementFlash"))
          .elif(toUserFlash, () => fsm.goto("userFlash"))
          .else(() => fsm.goto("address"));
      })
      .default(() => m.sync(bytesLeft, cat(sdi, bytesLeft)));
  });
  fsm.state("address", () => {
    m.sync(address, cat(sdi, address));
    m.if(lastBit, () => {
      m.sync(readStrobe, reads);
      fsm.goto("data");
    });
  });
  fsm.state("data", () => {
    m.sync(received, cat(sdi, received));
    m.if(lastBit, () => {
      m.sync(readStrobe, reads);
      m.sync(address, address.add(1));
      // A count of 0 is a stream, which only CSB ends.
      m.if(bytesLeft.eq(1), () => fsm.goto("command")).elif(bytesLeft, () =>
        m.sync(bytesLeft, bytesLeft.sub(1)),
      );
    });
  });
  fsm.state("managementFlash", () => m.sync(pass.managementClocked, 1));
  fsm.state("userFlash", () => m.sync(pass.userClocked, 1));

  const sending = m.signal(8, { crossing: true });
  const writeStrobe = m.signal(1);
  const reading = fsm.is("data").and(reads);
  const passing = fsm.is("managementFlash").or(fsm.is("userFlash"));
  m.inDomain("falling", () => {
    m.if(reading, () => m.sync(sending, mux(bit.eq(0), port.rdata, sending.shl(1))));
    m.sync(sdoOff, reading.or(passing).not());
    m.sync(writeStrobe, fsm.is("data").and(writes).and(lastBit));
  });

  m.comb(sdo, sending.bit(7));
  m.comb(port.address, address);
  m.comb(port.write, writeStrobe);
  // The last bit goes straight from the pin, so that a write lands on its own eighth edge.
  m.comb(port.wdata, cat(sdi, received));
  m.comb(strobing, readStrobe.or(writeStrobe));
  m.comb(resetSoc, toManagementFlash);
  return { sck, sdi, idle, sdo, sdoOff, port, strobing, pass, resetSoc };
});
