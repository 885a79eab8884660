// One run through a process, in which values are words and both ways of each branch are taken.
import type { Cell, Trigger } from "@lateen/netlist";
import { subroutineAround } from "../evaluate/interpreter";
import { fault } from "../fault";
import { MOST_UNROLLED } from "../limits";
import { bitWidth } from "../tree";
import type {
  Expression,
  Place,
  Route,
  Scope,
  Statement,
  Variable,
  VariableReference,
} from "../tree";
import { mask } from "../values";
import { isTaken, type Choice } from "./choices";
import type { Circuit } from "./circuit";
import { Layer, mergeBranches, type Slot } from "./layers";
import { and, any, or, overlay } from "./logic";
import type { ModuleLowering } from "./module";
import {
  isHardware,
  signalsFor,
  type Memory,
  type Signal,
  type Signals,
  type Storage,
} from "./signals";
import {
  FALSE,
  TRUE,
  allOnes,
  constantIn,
  isOnes,
  isZero,
  join,
  lanesOf,
  netWord,
  part,
  repeated,
  replaced,
  sameWord,
  unknownWord,
  zeros,
  type Word,
} from "./word";

/** Expressions and statements hold each other, so a run is given both. */
export interface Walkers {
  word(run: Run, node: Expression, width: number): Word;
  execute(run: Run, node: Statement): void;
}

export interface RowWrite {
  readonly memory: Memory;
  readonly address: Word;
  readonly data: Word;
  /** One for each bit of the row. */
  readonly enables: Word;
  readonly blocking: boolean;
  readonly place: Place;
}

/** Where a `break`, `continue`, `return` or `disable` can go, and the paths that went there. */
export interface Exit {
  readonly target: "break" | "continue" | "return" | Scope;
  readonly layer: Layer;
  readonly arrivals: { readonly condition: Word; readonly layer: Layer; readonly place: Place }[];
}

export class Run {
  readonly circuit: Circuit;
  layer = new Layer(undefined);
  /** What `=` and `<=` assign. */
  readonly now = new Map<Signal, Slot>();
  readonly later = new Map<Signal, Slot>();
  temporaries = new Map<Variable, Signals>();
  readonly rowWrites: RowWrite[] = [];
  /** Checks and prints, still without their trigger. */
  readonly effects: Extract<Cell, { kind: "check" | "print" }>[] = [];
  readonly exits: Exit[] = [];
  held: Word = FALSE;
  /** The clock of `$past`. */
  trigger: Trigger | undefined;
  /** Gives the level that an asynchronous reset is taken to have in this run. */
  assume: ((word: Word) => Word) | undefined;
  /** Signals that get both `=` and `<=`, so that it must be known where the latter applies. */
  mixed: ReadonlySet<Signal> | undefined;
  /** Inside the `else` of an assertion, which has failed whatever that does. */
  failing = false;
  callDepth = 0;
  /** Inside a subroutine of another instance, the way to that instance. */
  route: Route | undefined;
  private steps = 0;

  constructor(
    readonly module: ModuleLowering,
    readonly isClocked: boolean,
    private readonly walkers: Walkers,
  ) {
    this.circuit = module.circuit;
  }

  /** The low `width` bits of an expression's value. */
  word(node: Expression, width = bitWidth(node.type)): Word {
    return this.walkers.word(this, node, width);
  }

  condition(node: Expression): Word {
    const word = this.word(node);
    this.circuit.place = node.place;
    return any(this.circuit, word);
  }

  execute(node: Statement): void {
    if (!isZero(this.layer.alive)) this.walkers.execute(this, node);
  }

  step(place: Place): void {
    if (++this.steps > MOST_UNROLLED) throw fault("endless-loop", { limit: MOST_UNROLLED }, place);
  }

  guard(): Word {
    return this.layer.guard(this.circuit);
  }

  /** Runs each of `bodies` as one branch of a choice. With `isFull`, the last is never taken. */
  branch(choice: Choice, bodies: readonly (() => void)[], isFull = false): void {
    const parent = this.layer;
    const layers = bodies.map((body, index) => {
      const layer = (this.layer = new Layer(parent, () => isTaken(choice, index, bodies.length)));
      body();
      return layer;
    });
    this.layer = parent;
    mergeBranches(parent, choice, layers, isFull ? layers.at(-1) : undefined);
    if (layers.some(({ alive }) => alive !== TRUE))
      parent.alive = and(this.circuit, parent.alive, choice.flag(layers.map(({ alive }) => alive)));
  }

  declareTemporary(variable: Variable): Signals | undefined {
    if (!isHardware(variable.type)) return undefined;
    const storage = signalsFor(variable, variable.name, true);
    this.temporaries.set(variable, storage);
    return storage;
  }

  /** Nothing can read these any more, so no branch needs to merge them. */
  expire(storages: Iterable<Signals | undefined>): void {
    for (const storage of storages) {
      for (const signal of storage?.signals ?? []) {
        signal.expired = true;
        this.layer.entries.delete(this.slot(signal, false));
        this.now.delete(signal);
      }
    }
  }

  storage(node: VariableReference): Storage {
    const { variable } = node;
    const temporary = this.temporaries.get(variable);
    if (temporary) return temporary;
    // Without a clock there is no telling one call from the next, so nothing is kept between them.
    const isLocal =
      this.callDepth > 0 && !node.route && subroutineAround(variable.scope) !== undefined;
    const fresh =
      (variable.automatic || (isLocal && !this.isClocked)) && this.declareTemporary(variable);
    if (fresh && variable.initial)
      this.execute({
        kind: "assign",
        target: node,
        value: variable.initial,
        compound: false,
        nonblocking: false,
        place: node.place,
      });
    return (
      fresh ||
      this.module.storageAt(
        this.route && !isLocal ? { ...node, route: this.routed(node.route) } : node,
      )
    );
  }

  /** A route that starts in the subroutine being run, as one that starts in this body. */
  routed(route: Route | undefined): Route | undefined {
    const start = this.route;
    if (!start || (route && route.from !== "self")) return route;
    return { from: start.from, instances: [...start.instances, ...(route?.instances ?? [])] };
  }

  private slot(signal: Signal, nonblocking: boolean): Slot {
    const slots = nonblocking && !signal.temporary ? this.later : this.now;
    let slot = slots.get(signal);
    if (!slot) {
      const { width, fourState } = signal.type;
      const isTracked =
        !signal.temporary && (!this.isClocked || (nonblocking && this.mixed?.has(signal) === true));
      const value =
        signal.temporary || isTracked
          ? fourState
            ? unknownWord(width)
            : zeros(width)
          : this.module.wordOf(signal);
      slots.set(
        signal,
        (slot = {
          signal,
          start: { value, written: isTracked ? zeros(width) : undefined, definite: 0n },
        }),
      );
    }
    return slot;
  }

  read(signal: Signal, offset: number, width: number): Word {
    const slot = signal.temporary ? this.slot(signal, false) : this.now.get(signal);
    const entry = slot && this.layer.get(slot);
    const wanted = mask(width) << BigInt(offset);
    if (entry && (signal.temporary || (entry.definite & wanted) === wanted))
      return bare(part(entry.value, offset, width));
    signal.read = true;
    if (entry && !entry.written) return bare(part(entry.value, offset, width));
    const own = part(this.module.wordOf(signal), offset, width);
    if (!entry?.written) return this.assume?.(own) ?? own;
    const lanes = lanesOf(part(entry.written, offset, width));
    return bare(
      join(
        lanes.map((lane) =>
          overlay(
            this.circuit,
            part(own, lane.offset, lane.width),
            part(entry.value, offset + lane.offset, lane.width),
            repeated(lane.kind, lane.width),
          ),
        ),
      ),
    );
  }

  /** With `enables`, only the bits where that is 1. */
  write(
    signal: Signal,
    offset: number,
    data: Word,
    enables: Word | undefined,
    nonblocking: boolean,
  ): void {
    const slot = this.slot(signal, nonblocking);
    const old = this.layer.get(slot);
    const { circuit } = this;
    const { width } = data;
    signal.assigned = true;
    // `q = q` with no clock holds q, as leaving it out does.
    if (
      old.written &&
      !this.isClocked &&
      !enables &&
      signal.net !== undefined &&
      sameWord(data, netWord(signal.net, width, offset))
    ) {
      const definite = old.definite & ~(mask(width) << BigInt(offset));
      return void this.layer.entries.set(slot, {
        value: old.value,
        written: replaced(old.written, offset, zeros(width)),
        definite,
      });
    }
    const value = enables ? overlay(circuit, part(old.value, offset, width), data, enables) : data;
    const written =
      old.written &&
      (isOnes(old.written)
        ? old.written
        : replaced(
            old.written,
            offset,
            enables ? or(circuit, part(old.written, offset, width), enables) : allOnes(width),
          ));
    const sure = enables ? constantIn(enables) : mask(width);
    const definite =
      typeof sure === "bigint" ? old.definite | (sure << BigInt(offset)) : old.definite;
    this.layer.entries.set(slot, { value: replaced(old.value, offset, value), written, definite });
  }
}

/** A value that is read is no longer the mark of the assignment that stored it. */
function bare(word: Word): Word {
  return word.assignedAt === undefined ? word : { ...word, assignedAt: undefined };
}
