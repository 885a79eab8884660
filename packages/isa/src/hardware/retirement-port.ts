import { mux, type Module, type PortsOf, type Value } from "@lateen/hdl-core";
import type { Description } from "../description/model";
import type { Datapath } from "./datapath";
import type { Plan } from "./plan";

/** What the port needs to see of the processor. */
export interface Progress {
  readonly datapath: PortsOf<typeof Datapath>;
  /** The instruction's own code ends in this cycle. */
  readonly executed: Value;
  /** The instruction is over, with any trap that it took. */
  readonly over: Value;
  readonly trapped: Value;
  /** A trap or an interrupt leads to its handler. */
  readonly entersHandler: Value;
  readonly fetching: Value;
}

/** `rd`, `rd2` and so on for the first file of registers, and `F_rd` for another. */
export function writeGroup({ registers }: Description, file: string, port: number): string {
  const first = [...registers.values()].find(({ isFile }) => isFile);
  return `${first?.name === file ? "" : `${file}_`}rd${port === 0 ? "" : port + 1}`;
}

export const accessGroup = (number: number): string => `mem${number === 0 ? "" : number + 1}`;

/** Says what each instruction did, in the cycle after it, under RVFI's names. */
export function retirementPort(m: Module, plan: Plan, progress: Progress): Record<string, Value> {
  const { datapath, executed, over, fetching } = progress;
  const { step } = datapath;
  const port: Record<string, Value> = {};
  const output = (name: string, width: number): Value => (port[name] = m.output(width));
  const record = (name: string, when: Value, value: Value): Value => {
    const signal = output(name, value.width);
    m.if(when, () => m.sync(signal, value));
    return signal;
  };

  const valid = output("valid", 1);
  const order = output("order", 64);
  const inHandler = m.signal(1);
  m.sync(valid, over);
  m.if(valid, () => m.sync(order, order.add(1)));
  m.if(over.or(progress.entersHandler), () => m.sync(inHandler, progress.entersHandler));
  record("insn", executed, datapath.word);
  record("trap", over, progress.trapped);
  record("halt", over, datapath.halts);
  record("intr", over, inHandler);
  record("pc_rdata", executed, datapath.pc);
  record("pc_wdata", over, datapath.next);

  for (const [file, ports] of Object.entries(datapath.writes)) {
    ports.forEach(({ enable, index, value }, number) => {
      const group = writeGroup(plan.description, file, number);
      record(`${group}_write`, executed, enable);
      record(`${group}_addr`, executed, mux(enable, index, 0));
      record(`${group}_wdata`, executed, mux(enable, value, 0));
    });
  }
  for (let number = 0; number < plan.accesses; number++) {
    const group = accessGroup(number);
    const ends = step.done.and(step.slot.eq(number)).and(step.kind.is("load", "store"));
    record(`${group}_addr`, ends, step.a.slice(0, plan.description.settings.addressWidth));
    record(`${group}_rdata`, ends, step.result.slice(0, 8 * plan.bytes));
    record(`${group}_wdata`, ends, step.b.slice(0, 8 * plan.bytes));
    for (const [name, kind] of [
      ["rmask", "load"],
      ["wmask", "store"],
    ] as const) {
      record(
        `${group}_${name}`,
        ends.or(fetching),
        mux(ends.and(step.kind.is(kind)), step.mask, 0),
      );
    }
  }
  for (const [name, value] of Object.entries(datapath.singles)) {
    m.comb(output(`csr_${name.toLowerCase()}_wdata`, value.width), value);
  }
  return port;
}
