import { bundle, cat, component, flipped, mux, output } from "@lateen/hdl-core";

export const ClockSettings = bundle({
  useDll: output(1),
  coreRatio: output(3),
  userRatio: output(3),
});

/** Divides its clock by 2 to 7, with equal halves. 0 passes it on, and 1 stops it until a reset. */
const ClockDivider = component("clock_divider", (m) => {
  const wanted = m.input(3);
  const divided = m.output(1);

  m.domain("falling", { clock: m.clock(), edge: "falling", reset: m.reset(), asyncReset: true });
  const ratio = m.signal(3, { init: 2, crossing: true });
  const phase = m.signal(3, { crossing: true });
  const high = m.signal(1, { crossing: true });
  const highLate = m.signal(1);

  // A new ratio is taken as a period ends, which a stopped clock's never does.
  m.if(ratio.ne(1), () => {
    m.sync(high, phase.lt(ratio.shr(1)));
    m.sync(phase, phase.add(1));
    m.if(phase.add(1).ge(ratio), () => {
      m.sync(phase, 0);
      m.sync(ratio, wanted);
    });
  });
  // An odd ratio stays high for half a source period more.
  m.sync(highLate, high.and(ratio.bit(0)), "falling");
  const undivided = m.signal(1);
  m.sync(undivided, ratio.eq(0), "falling");
  m.comb(divided, mux(undivided, m.clock(), high.or(highLate)));
  return { wanted, divided };
});

/** Makes the two clocks and the SoC's reset. With no DLL, both clocks are always the external one. */
export const Clocking = component("clocking", (m, hasDll: boolean) => {
  const external = m.input(1);
  const dll = m.input(hasDll ? 1 : 0);
  const resetCause = m.input(1);
  const settings = m.port(flipped(ClockSettings));
  const coreClock = m.output(1);
  const userClock = m.output(1);
  const socReset = m.output(1);

  if (hasDll) {
    m.domain("dll", { clock: dll, reset: resetCause, asyncReset: true });
    const coreDivider = m.add(ClockDivider(), { domain: "dll" });
    const userDivider = m.add(ClockDivider(), { domain: "dll" });
    m.comb(coreDivider.wanted, settings.coreRatio);
    m.comb(userDivider.wanted, settings.userRatio);
    m.comb(coreClock, mux(settings.useDll, coreDivider.divided, external));
    m.comb(userClock, mux(settings.useDll, userDivider.divided, external));
  } else {
    m.comb(coreClock, external);
    m.comb(userClock, external);
  }

  // The reset acts at once, and ends on the third falling edge after its cause.
  m.domain("release", { clock: coreClock, edge: "falling", reset: resetCause, asyncReset: true });
  const holding = m.signal(3, { init: 0b111 });
  m.sync(holding, cat(holding.slice(1, 3), false), "release");
  m.comb(socReset, holding.bit(0));
  return { external, dll, resetCause, settings, coreClock, userClock, socReset };
});
