import { cat, component, flipped, mux, pick, range } from "@lateen/hdl-core";
import { CONFIG_WIDTH } from "../../spec/modes";
import { chainsOf, CHAIN_LENGTH } from "../../spec/pads";
import { ChainLines, PadConfigs } from "../interfaces";
import { TransferControl } from "./register-file";

/** Shifts the staged words down both chains and loads them, in 497 clocks. */
export const SerialLoader = component("serial_loader", (m) => {
  const control = m.port(flipped(TransferControl));
  const staged = m.input(PadConfigs);
  const lines = m.output(ChainLines);

  const resetn = m.signal(1);
  const clock = m.signal(1, { crossing: true });
  const load = m.signal(1);
  const word = m.signal(range(CHAIN_LENGTH + 1));
  const bit = m.signal(range(CONFIG_WIDTH), { crossing: true });
  const word1 = m.signal(CONFIG_WIDTH, { crossing: true });
  const word2 = m.signal(CONFIG_WIDTH, { crossing: true });
  // The farthest pad's word goes first. On Caravan the surplus words fall off the ends.
  const [first, second] = chainsOf("caravel");
  const next1 = pick(
    word,
    first.toReversed().map((pad) => cat(staged.at(pad))),
  );
  const next2 = pick(
    word,
    second.toReversed().map((pad) => cat(staged.at(pad))),
  );

  m.sync(resetn, 1);
  m.sync(clock, 0);
  m.sync(load, 0);
  const fsm = m.fsm(["idle", "fetch", "shift", "settle", "load", "finish"]);
  fsm.state("idle", () => {
    m.sync(word, 0);
    m.if(control.start, () => fsm.goto("fetch"));
  });
  fsm.state("fetch", () => {
    m.sync(word1, next1);
    m.sync(word2, next2);
    m.sync(word, word.add(1));
    m.sync(bit, 0);
    fsm.goto("shift");
  });
  fsm.state("shift", () => {
    // It watches the real clock line, which bit-banging may have taken from it.
    m.sync(clock, lines.clock.not());
    m.if(lines.clock, () => {
      m.sync(word1, word1.shl(1));
      m.sync(word2, word2.shl(1));
    })
      .elif(bit.ne(CONFIG_WIDTH - 1), () => m.sync(bit, bit.add(1)))
      .elif(word.eq(CHAIN_LENGTH), () => fsm.goto("settle"))
      .else(() => fsm.goto("fetch"));
  });
  fsm.state("settle", () => fsm.goto("load"));
  fsm.state("load", () => {
    m.sync(load, 1);
    fsm.goto("finish");
  });
  fsm.state("finish", () => fsm.goto("idle"));

  const automatic = ChainLines.of(cat(resetn, load, clock, word1.bit(-1), word2.bit(-1)));
  m.comb(lines, mux(control.bitBang, control.manual, automatic));
  m.comb(control.lines, lines);
  m.comb(control.busy, fsm.is("idle").not());
  return { control, staged, lines };
});
