import { cat, component } from "@lateen/hdl-core";
import { CYCLE_WIDTH, SPI_LOG_DEPTH, SpiRecord, SpiRequest } from "./requests";

/** The board's SPI host. SCK runs at half the clock, and the pins are let go between frames. */
export const BoardSpiHost = component("spi_host", (m) => {
  const request = m.input(SpiRequest);
  const cycle = m.input(CYCLE_WIDTH);
  const sdo = m.input(1);
  const sdoFloats = m.input(1);
  const driving = m.output(1);
  const csb = m.output(1);
  const sck = m.output(1);
  const sdi = m.output(1);
  const done = m.output(1);
  const result = m.output(SpiRecord, { crossing: true });
  const count = m.output(32);

  const log = m.memory(SpiRecord, SPI_LOG_DEPTH);
  const sending = m.signal(8);
  const bit = m.signal(3);
  const last = m.signal(1);
  const fsm = m.fsm(["idle", "low", "high", "record", "done", "open", "closing"]);
  const awaitByte = (first: boolean): void => {
    m.if(request.start, () => {
      m.sync(result, { first, answered: 1, sent: request.byte, cycle });
      m.sync(sending, request.byte);
      m.sync(last, request.last);
      fsm.goto("low");
    });
  };
  fsm.state("idle", () => awaitByte(true));
  fsm.state("open", () => {
    awaitByte(false);
    m.if(request.close, () => fsm.goto("closing"));
  });
  fsm.state("low", () => {
    m.sync(result.received, cat(sdo, result.received));
    m.if(sdoFloats, () => m.sync(result.answered, 0));
    fsm.goto("high");
  });
  fsm.state("high", () => {
    m.sync(sending, sending.shl(1));
    m.sync(bit, bit.add(1));
    m.if(bit.all(), () => fsm.goto("record")).else(() => fsm.goto("low"));
  });
  fsm.state("record", () => {
    log.write(count.slice(0, log.addressWidth), result);
    m.sync(count, count.add(1));
    fsm.goto("done");
  });
  fsm.state("done", () => {
    m.if(request.start.not(), () =>
      m.if(last, () => fsm.goto("closing")).else(() => fsm.goto("open")),
    );
  });
  fsm.state("closing", () => fsm.goto("idle"));

  m.comb(driving, fsm.is("idle").not());
  m.comb(csb, fsm.is("idle").or(fsm.is("closing")));
  m.comb(sck, fsm.is("high"));
  m.comb(sdi, sending.bit(7));
  m.comb(done, fsm.is("done").or(fsm.is("closing")));
  return { request, cycle, sdo, sdoFloats, driving, csb, sck, sdi, done, result, count };
});
