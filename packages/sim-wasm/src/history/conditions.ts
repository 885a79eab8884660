import { at, toNumber, type WordType } from "@lateen/netlist";
import type { Probe } from "@lateen/waveform";
import { EQUAL, GREATER, LESS } from "../../assembly/layout";
import { misuse } from "../errors";
import type { Machine, Term } from "../kernel/machine";
import type { Place } from "../kernel/place";
import type { SignalNames } from "../signals/names";
import { toWord } from "../signals/values";
import type { Breakpoint } from "../types";

const ANY_ORDER = LESS | EQUAL | GREATER;
const OUTCOMES = new Map<Breakpoint["op"], number>([
  ["==", EQUAL],
  ["!=", LESS | GREATER],
  ["<", LESS],
  ["<=", LESS | EQUAL],
  [">", GREATER],
  [">=", GREATER | EQUAL],
]);

/** Tells when a list of breakpoints comes to hold, leaving the watching to the kernel. */
export class BreakpointWatch {
  private readonly machine: Machine;
  private readonly terms: readonly (Term & { readonly word: WordType })[];
  private held = false;

  constructor(
    machine: Machine,
    names: SignalNames,
    breakpoints: readonly Breakpoint[],
    placeOf: (probe: Probe) => Place,
  ) {
    this.machine = machine;
    this.terms = breakpoints.map(({ signal, op, value }) => {
      const { name, word, probes } = names.signal(signal);
      const accept = OUTCOMES.get(op);
      if (accept === undefined) throw misuse("bad-argument", `"${op}" is not a comparison`);
      if (probes?.length !== 1) {
        throw misuse("bad-argument", `a breakpoint needs one signal or a part of one, not ${name}`);
      }
      const bits = toWord(word, value);
      return { place: placeOf(at(probes, 0)), accept, bits, signed: word.signed, word };
    });
  }

  /** Whether all hold now, having not at the last call. It sets the kernel to stop at any change in that. */
  update(): boolean {
    const failing = this.terms.find(({ place, accept, bits, word }) => {
      const difference = toNumber(this.machine.read(place), word) - toNumber(bits, word);
      return !(accept & (difference < 0n ? LESS : difference > 0n ? GREATER : EQUAL));
    });
    this.machine.setBreakpoints(
      failing
        ? [failing]
        : this.terms.map((term) => ({ ...term, accept: ANY_ORDER & ~term.accept })),
    );
    const before = this.held;
    this.held = !failing;
    return this.held && !before;
  }
}
