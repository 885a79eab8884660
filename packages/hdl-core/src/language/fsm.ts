import { here, type Site } from "../source/site";
import { assign } from "./assign";
import { nameFrom, type Block, type Body, type Guard, type NameOptions } from "./body";
import { SwitchBuilder } from "./control";
import { clockedDomain, type DomainState } from "./domains";
import type { SignalNode } from "./node";
import { checkOptions } from "./options";
import { matchNode, exactPattern } from "./patterns";
import { fail, oneOf, warn } from "./report";
import { enumWord } from "./shape";
import { labelled, type EnumValue, type Value } from "./value";
import { view } from "./views";

export interface FsmOptions<State extends string> extends NameOptions {
  /** The state at power-up and after a reset. By default, the first. */
  readonly init?: State;
  readonly domain?: string;
}

/** A state machine. Describe each state with `state`, and move between them with `goto`. */
export interface Fsm<State extends string> {
  /** The state register. */
  readonly current: EnumValue<State>;
  /** Describes what happens while the machine is in a state. */
  state(name: State, body: () => void): Fsm<State>;
  /** Enters a state at the next clock edge. Outside `state` it applies in any state. */
  goto(name: State): void;
  /** One bit: the machine is in one of these states. */
  is(...names: State[]): Value;
}

export interface Transition {
  readonly from: string | undefined;
  readonly to: string;
  readonly guards: readonly Guard[];
  readonly site: Site;
}

export interface FsmState {
  readonly register: SignalNode;
  readonly initial: string;
  readonly transitions: Transition[];
}

export class FsmBuilder<State extends string> implements Fsm<State> {
  readonly current: EnumValue<State>;
  readonly #body: Body;
  readonly #names: readonly State[];
  readonly #domain: DomainState;
  readonly #fsm: FsmState;
  #cases: SwitchBuilder | undefined;

  constructor(body: Body, names: readonly State[], options: FsmOptions<State>, site: Site) {
    checkOptions(options, "fsm", site);
    const members = names.map((name, index): [string, bigint] => [name, BigInt(index)]);
    const word = enumWord(members, undefined, site);
    this.#body = body;
    this.#names = names;
    this.#domain = clockedDomain(body, options.domain, site);
    const initial = options.init ?? (names[0] as State);
    const settings = { attributes: options.attributes, init: this.#code(initial, site) };
    const register = body.signal(word, undefined, settings, site);
    Object.assign(register, nameFrom(options, site, "state"));
    this.current = view(register);
    this.#fsm = { register, initial, transitions: [] };
    body.fsms.push(this.#fsm);
    body.finishers.push(() => this.#warnOfUnreachable(site));
  }

  #code(name: State, site: Site): bigint {
    const code = this.#names.indexOf(name);
    if (code >= 0) return BigInt(code);
    return fail(site, {
      code: "unknown-state",
      message: `this state machine has no state called "${name}"`,
      related: [{ message: "its states are listed here", src: this.#fsm?.register.site.src }],
      fix: oneOf(this.#names),
    });
  }

  state(name: State, body: () => void): this {
    const site = here();
    const code = this.#code(name, site);
    // States that follow one another share a switch, which is smaller and reads better exported.
    if (!this.#cases?.isCurrent) {
      this.#cases = new SwitchBuilder(this.#body, this.#fsm.register, site);
    }
    this.#cases.arm(code, body, site, { fsm: this.#fsm, name });
    return this;
  }

  goto(name: State): void {
    const site = here();
    this.#code(name, site);
    assign(this.#fsm.register, name, { body: this.#body, domain: this.#domain, site });
    const guards: Guard[] = [];
    let from: string | undefined;
    for (let block: Block | undefined = this.#body.block; block; block = block.parent) {
      if (block.state?.fsm === this.#fsm) from = block.state.name;
      else guards.unshift(...block.guards());
    }
    this.#fsm.transitions.push({ from, to: name, guards, site });
  }

  is(...names: State[]): Value {
    const site = here();
    const { register } = this.#fsm;
    const patterns = names.map((name) => exactPattern(this.#code(name, site), register.width));
    return view(labelled(matchNode(register, patterns, site), site));
  }

  #warnOfUnreachable(site: Site): void {
    const { initial, transitions } = this.#fsm;
    const entered = new Set([initial, ...transitions.map(({ to }) => to)]);
    // With no goto at all, the register is assigned directly.
    for (const name of transitions.length > 0 ? this.#names : []) {
      if (entered.has(name)) continue;
      warn(site, {
        code: "unreachable-state",
        message: `nothing enters the state "${name}"`,
        fix: `add a goto("${name}"), or remove the state`,
      });
    }
  }
}
