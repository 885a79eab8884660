import { component, mux, range } from "@lateen/hdl-core";
import { ManagementBus } from "../interfaces";
import { BUS_TIMEOUT, CPU_LOG_DEPTH, CpuRecord, CpuRequest, CYCLE_WIDTH } from "./requests";

/** Stands in for the management CPU: it makes the one Wishbone access that it is asked for. */
export const CpuStandIn = component("cpu_stand_in", (m) => {
  const request = m.input(CpuRequest);
  const inReset = m.input(1);
  const cycle = m.input(CYCLE_WIDTH);
  const bus = m.port(ManagementBus);
  const done = m.output(1);
  const result = m.output(CpuRecord, { crossing: true });
  const count = m.output(32);

  const log = m.memory(CpuRecord, CPU_LOG_DEPTH);
  const waited = m.signal(range(BUS_TIMEOUT));
  const timedOut = waited.all();
  const fsm = m.fsm(["idle", "booting", "access", "record", "done"]);
  fsm.state("idle", () => {
    m.if(request.start, () => {
      const { write, select, address, data } = request;
      m.sync(result, { answered: 0, write, select, address, data, cycle });
      m.sync(waited, 0);
      m.if(inReset, () => fsm.goto("booting")).else(() => fsm.goto("access"));
    });
  });
  fsm.state("booting", () => {
    m.sync(waited, waited.add(1));
    m.if(timedOut, () => fsm.goto("record")).elif(inReset.not(), () => fsm.goto("access"));
  });
  fsm.state("access", () => {
    m.sync(waited, waited.add(1));
    m.if(bus.ack, () =>
      m.sync(result, { answered: 1, data: mux(result.write, result.data, bus.rdata) }),
    );
    m.if(bus.ack.or(timedOut).or(inReset), () => fsm.goto("record"));
  });
  fsm.state("record", () => {
    log.write(count.slice(0, log.addressWidth), result);
    m.sync(count, count.add(1));
    fsm.goto("done");
  });
  fsm.state("done", () => m.if(request.start.not(), () => fsm.goto("idle")));

  m.if(fsm.is("access"), () => {
    m.comb(bus.cyc, 1);
    m.comb(bus.stb, 1);
    m.comb(bus.we, result.write);
    m.comb(bus.sel, result.select);
    m.comb(bus.adr, result.address);
    m.comb(bus.wdata, result.data);
  });
  m.comb(done, fsm.is("done"));
  return { request, inReset, cycle, bus, done, result, count };
});
