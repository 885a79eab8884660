import { cat, component, flipped, range } from "lateen";
import { Coprocessor } from "../cpu";

export const MULTIPLIER = 0x4d554c; // "MUL"
export const DIVIDER = 0x444956; // "DIV"

/** Function 0 gives the low word of the unsigned product, and function 1 the high. */
export const Multiplier = component("multiplier", (m) => {
  const port = m.port(flipped(Coprocessor));
  const { funct7 } = port.instruction;
  m.comb(port.refuse, funct7.gt(1));
  m.comb(port.done, 1);
  m.comb(port.result, port.a.mul(port.b).wordSelect(funct7.bit(0), 32));
  return { port };
});

/** Function 0 gives the unsigned quotient, and function 1 the remainder. It finds a bit each cycle. */
export const Divider = component("divider", (m) => {
  const port = m.port(flipped(Coprocessor));
  const { funct7 } = port.instruction;
  const steps = m.signal(range(33));
  const quotient = m.signal(32);
  const remainder = m.signal(32);

  m.comb(port.refuse, funct7.gt(1));
  m.comb(port.done, steps.eq(32));
  m.comb(port.result, cat(quotient, remainder).wordSelect(funct7.bit(0), 32));

  const trial = cat(port.a.reverse().bitSelect(steps, 1), remainder);
  const fits = trial.ge(port.b);
  m.sync(steps, steps.add(1));
  m.sync(quotient, cat(fits, quotient));
  m.sync(remainder, trial);
  m.if(fits, () => m.sync(remainder, trial.sub(port.b)));
  m.if(port.request.implies(port.done), () => m.sync(cat(steps, remainder), 0));
  return { port };
});
