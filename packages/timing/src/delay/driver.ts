/**
 * A cell that drives a resistive wire, after Dartu, Menezes and Pileggi ("Performance computation
 * for precharacterized CMOS gates with RC loads", 1996). The cell becomes a ramp behind a resistor,
 * fitted to its tables at an effective capacitance that takes the same charge as the real load.
 *
 * The fit stops early and can fail, which moves slews by tens of percent. Where it starts, how it
 * steps and when it gives up are therefore chosen to agree with OpenSTA: see docs/timing.md.
 */
import { lookUp, type Arc, type Thresholds } from "@lateen/gates";
import { Response } from "./response";
import type { PiLoad } from "../wires/load";

/** A part below this share of its neighbour is left out. */
const NEGLIGIBLE = 1e-3;
/** A wire this much quicker than its signal only delays it: the error goes with the square. */
const SHORT_WIRE = 0.03;
const FIT_TOLERANCE = 0.01;
const MOST_STEPS = 100;
/** Charge is compared over the slew, but for no longer than this many ramps. */
const LONGEST_WINDOW = 1.4;
/** A slew that ends more time constants than this after the ramp, as one to 90% may, comes from the tables. */
const SEARCHED_LAGS = 2;

/** The charge that a term of time constant `tau` has not yet taken after `time`, over its weight. */
function settled(tau: number, time: number): number {
  return tau * (1 - Math.exp(-time / tau));
}

/** How a term's mean current over a ramp changes with the ramp, up to a common factor. */
function currentSlope(tau: number, ramp: number): number {
  const decay = Math.exp(-ramp / tau);
  return ramp * (1 + decay) - 2 * tau * (1 - decay);
}

/** A capacitor's voltage behind the resistor at one time, and its derivatives. */
class Sample {
  level = 0;
  byStart = 0;
  byRamp = 0;
  byTau = 0;

  take(time: number, ramp: number, tau: number): void {
    const since = Math.max(0, time);
    const after = Math.max(0, time - ramp);
    const decay = Math.exp(-since / tau);
    const laterDecay = after > 0 ? Math.exp(-after / tau) : 1;
    const risen = since - tau * (1 - decay);
    const withdrawn = after - tau * (1 - laterDecay);
    this.level = (risen - withdrawn) / ramp;
    this.byStart = (decay - laterDecay) / ramp;
    // The true derivative subtracts `withdrawn`. Adding it shortens the steps, as OpenSTA's are.
    this.byRamp = (1 - laterDecay - (risen + withdrawn) / ramp) / ramp;
    this.byTau = ((1 + since / tau) * decay - (1 + after / tau) * laterDecay) / ramp;
  }
}

/** Reused from arc to arc, since there are hundreds of thousands: `drive` and `reach` set fields. */
export class Driver {
  delay = 0;
  slew = 0;
  wireDelay = 0;
  wireSlew = 0;
  private isFitted = false;
  /** When the fitted output passes the level of delays, once a load has asked. */
  private crossed = NaN;
  /** When it passes those of slews. A load follows by about its Elmore delay. */
  private started = 0;
  private ended = 0;
  private latest = 0;

  private resistance = 0;
  private effective = 0;
  /** The time constants of the loaded driver, and their shares of its charge. */
  private slow = 0;
  private fast = 0;
  private slowWeight = 0;
  private fastWeight = 0;
  private readonly output = new Response();
  private readonly atLoad = new Response();
  private readonly early = new Sample();
  private readonly middle = new Sample();

  constructor(private readonly levels: Thresholds) {}

  /** Sets `delay` and `slew`. */
  drive(arc: Arc, inputSlew: number, load: PiLoad): void {
    const { near, far } = load;
    const total = near + far;
    this.crossed = NaN;
    this.isFitted = false;
    this.fromTables(arc, inputSlew, total);
    if (load.resistance === 0 || far < near * NEGLIGIBLE) return;
    const lighter = 0.75 * total;
    const heavier = 0.825 * total;
    const rise = lookUp(arc.delay, inputSlew, heavier) - lookUp(arc.delay, inputSlew, lighter);
    const own = (this.resistance = Math.abs(rise) / (heavier - lighter));
    if (own < 1e-5 || load.resistance < own * NEGLIGIBLE) return;

    const isSinglePole = near < far * NEGLIGIBLE;
    this.findPoles(load, isSinglePole);
    this.isFitted = this.fit(arc, inputSlew, isSinglePole ? far : total, isSinglePole);
    if (!this.isFitted) return this.fromTables(arc, inputSlew, total);
    this.output.addTerm(this.slow, this.slowWeight);
    if (!isSinglePole) this.output.addTerm(this.fast, this.fastWeight);

    this.delay = isSinglePole
      ? this.output.crossing(this.levels.delay)
      : lookUp(arc.delay, inputSlew, this.effective);
    this.started = this.output.crossing(this.levels.slewStart);
    this.ended = this.output.crossing(this.levels.slewEnd);
    this.slew = (this.ended - this.started) / this.levels.slewDerate;
    const lag = (isSinglePole ? far : total) * (own + load.resistance);
    this.latest = this.output.start + this.output.duration + SEARCHED_LAGS * lag;
    if (this.ended <= this.latest) return;
    this.fromTables(arc, inputSlew, isSinglePole ? far : this.effective);
    if (isSinglePole) this.crossed = this.delay;
  }

  /** A source that is no cell, as outside an input port. */
  driveIdeally(delay: number, slew: number): void {
    this.isFitted = false;
    this.delay = delay;
    this.slew = slew;
  }

  /** As `reach`, for such a source on an extracted wire, which answers as one resistor and capacitor. */
  reachFromOutside(elmore: number): void {
    const { delay, slewStart, slewEnd, slewDerate } = this.levels;
    this.wireDelay = -elmore * Math.log(1 - delay);
    this.wireSlew = this.slew + (elmore * Math.log((1 - slewStart) / (1 - slewEnd))) / slewDerate;
  }

  /** Sets `wireDelay` and `wireSlew` for a pin with this Elmore delay. */
  reach(elmore: number): void {
    this.wireDelay = elmore;
    this.wireSlew = this.slew;
    if (!this.isFitted || elmore < this.slew * SHORT_WIRE) return;
    this.atLoad.filter(this.output, elmore);
    if (Number.isNaN(this.crossed)) this.crossed = this.output.crossing(this.levels.delay);
    const delay = this.atLoad.crossing(this.levels.delay, this.crossed + elmore) - this.crossed;
    const { slewStart, slewEnd, slewDerate } = this.levels;
    const end = this.atLoad.crossing(slewEnd, this.ended + elmore);
    if (end > this.latest + elmore) return;
    if (delay >= 0) this.wireDelay = delay;
    const start = this.atLoad.crossing(slewStart, this.started + elmore);
    this.wireSlew = Math.max(this.slew, (end - start) / slewDerate);
  }

  private fromTables(arc: Arc, inputSlew: number, load: number): void {
    this.delay = lookUp(arc.delay, inputSlew, load);
    this.slew = arc.slew ? Math.max(0, lookUp(arc.slew, inputSlew, load)) : 0;
  }

  /** The output follows the source by (1 + s·wire) / ((1 + s·slow)(1 + s·fast)). */
  private findPoles({ near, far, resistance }: PiLoad, isSinglePole: boolean): void {
    const kept = isSinglePole ? 0 : near;
    const wire = resistance * far;
    const sum = this.resistance * (kept + far) + wire;
    const product = this.resistance * kept * wire;
    this.slow = (sum + Math.sqrt(sum * sum - 4 * product)) / 2;
    this.fast = product / this.slow;
    this.slowWeight = (this.slow * (this.slow - wire)) / (this.slow - this.fast);
    this.fastWeight = sum - wire - this.slowWeight;
  }

  /** Finds the ramp, and unless `isFixed` the effective capacitance, by Newton's method. */
  private fit(arc: Arc, inputSlew: number, total: number, isFixed: boolean): boolean {
    const { resistance, early, middle, slow, fast, slowWeight, fastWeight } = this;
    const { delay: midLevel, slewStart, slewEnd, slewDerate } = this.levels;
    const fullSwing = slewDerate / (slewEnd - slewStart);
    let load = total;
    let ramp = this.slew * fullSwing;
    let start = this.delay + Math.log(1 - midLevel) * resistance * load - midLevel * ramp;
    for (let step = 0; step < MOST_STEPS; step++) {
      if (!(load <= total && load > 0 && ramp > 0)) return false;
      if (step > 0 && !isFixed) this.fromTables(arc, inputSlew, load);
      const tau = resistance * load;
      const swing = this.slew * fullSwing;
      middle.take(this.delay - start, ramp, tau);
      early.take(this.delay - swing * (midLevel - slewStart) - start, ramp, tau);

      // The balance of charge ties the step in tau to the step in the ramp: free + tied · step.
      let free = 0;
      let tied = 0;
      if (!isFixed) {
        const window = Math.min(swing, LONGEST_WINDOW * ramp);
        const real =
          slowWeight * (window - settled(slow, window)) +
          fastWeight * (window - settled(fast, window));
        const excess = (real - tau * (window - settled(tau, window))) / (window * ramp);
        const byRamp =
          (tau * currentSlope(tau, ramp) -
            slowWeight * currentSlope(slow, ramp) -
            fastWeight * currentSlope(fast, ramp)) /
          (ramp * ramp * ramp);
        const byTau = -currentSlope(tau, ramp) / (ramp * ramp);
        free = -excess / byTau;
        tied = -byRamp / byTau;
      }
      const earlyGap = slewStart - early.level - early.byTau * free;
      const middleGap = midLevel - middle.level - middle.byTau * free;
      const earlyByRamp = early.byRamp + early.byTau * tied;
      const middleByRamp = middle.byRamp + middle.byTau * tied;
      const determinant = early.byStart * middleByRamp - middle.byStart * earlyByRamp;
      const startStep = (earlyGap * middleByRamp - middleGap * earlyByRamp) / determinant;
      const rampStep = (early.byStart * middleGap - middle.byStart * earlyGap) / determinant;
      const loadStep = (free + tied * rampStep) / resistance;
      const isClose =
        Math.abs(startStep) <= FIT_TOLERANCE * Math.abs(start) &&
        Math.abs(rampStep) <= FIT_TOLERANCE * ramp &&
        Math.abs(loadStep) <= FIT_TOLERANCE * load;
      start += startStep;
      ramp += rampStep;
      load += loadStep;
      if (isClose) {
        this.effective = load;
        this.output.reset(start, ramp);
        return true;
      }
    }
    return false;
  }
}
