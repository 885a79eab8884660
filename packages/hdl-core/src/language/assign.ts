import { at, ones } from "@lateen/netlist";
import type { Site } from "../source/site";
import type { Body } from "./body";
import type { DomainState } from "./domains";
import { forbidProofWrite } from "./formal";
import { cast, constNode, operator, part, slice, unsignedWord } from "./node";
import type { Node, SignalNode, SwitchNode } from "./node";
import { givenFields } from "./plain";
import { describe, fail } from "./report";
import type { Statement } from "./statements";
import { NODE, isData } from "./value";
import { isFieldList, nodeFor } from "./views";

/** What all the pieces of one assignment statement have in common. */
export interface AssignmentContext {
  readonly body: Body;
  readonly domain: DomainState | undefined;
  readonly site: Site;
  readonly byConnect?: boolean;
}

/** `child.port` for a signal of another component. */
export function signalLabel(signal: SignalNode, seenFrom: Body): string {
  return signal.owner === seenFrom ? signal.name : `${signal.owner.placement.name}.${signal.name}`;
}

export function foreignSignal(signal: SignalNode, body: Body, site: Site): never {
  const { module } = signal.owner.placement;
  return fail(site, {
    code: "foreign-signal",
    message: `"${body.placement.module}" reaches into "${module}" for the signal ${signal.name}`,
    related: [{ message: `${signal.name} is declared here`, src: signal.site.src }],
    fix: "pass it through ports: a component sees only its own signals and its children's ports",
  });
}

export function checkDrivable(signal: SignalNode, body: Body, site: Site): void {
  const isOwn = signal.owner === body;
  if (!isOwn && (signal.owner.parent !== body || !signal.direction)) {
    foreignSignal(signal, body, site);
  }
  forbidProofWrite(body, signal, site);
  const label = signalLabel(signal, body);
  const related = [{ message: `${label} is declared here`, src: signal.site.src }];
  if (isOwn && signal.direction === "input") {
    fail(site, {
      code: "drives-input",
      message: `${label} is an input, so only the outside can drive it`,
      related,
      fix: "declare it with m.output or m.signal, or assign to another signal",
    });
  }
  const other = !isOwn && signal.direction === "output" ? "its own component" : signal.drivenBy;
  if (other !== undefined) {
    fail(site, {
      code: "two-drivers",
      message: `${label} is already driven by ${other}`,
      related,
      fix: "read it instead; the target of an assignment comes first",
    });
  }
}

export function targetNode(target: unknown, site: Site): Node {
  if (isData(target)) return target[NODE];
  return fail(site, {
    code: "not-assignable",
    message: `expected a signal to assign to, but got ${describe(target)}`,
    fix: "the target comes first and the value second",
  });
}

/** Records `target = source` in the current block. An object assigns only the fields it names. */
export function assign(target: Node, source: unknown, context: AssignmentContext): void {
  const { body, site } = context;
  body.requireOpen(site);
  if (isFieldList(target, source)) {
    for (const [field, value] of givenFields(target, source, site)) {
      assign(slice(target, field.offset, field, site), value, context);
    }
    return;
  }
  const range = { offset: 0, width: target.width };
  new Assigner(context).write(target, range, nodeFor(target, source, site), body.block.statements);
}

interface Range {
  readonly offset: number;
  readonly width: number;
}

/** Takes a target apart until only runs of signal bits are assigned. */
class Assigner {
  readonly #context: AssignmentContext;
  readonly #site: Site;

  constructor(context: AssignmentContext) {
    this.#context = context;
    this.#site = context.site;
  }

  write(target: Node, range: Range, value: Node, into: Statement[]): void {
    if (range.width === 0) return;
    const inner = target.operands[0];
    if (target.kind === "signal") {
      const { body, domain, site, byConnect = false } = this.#context;
      checkDrivable(target, body, site);
      const { offset, width } = range;
      into.push({ kind: "assign", signal: target, offset, width, value, domain, site, byConnect });
    } else if (inner && target.kind === "slice") {
      this.write(inner, { ...range, offset: range.offset + target.offset }, value, into);
    } else if (target.kind === "buf" && inner?.width === target.width) {
      this.write(inner, range, value, into);
    } else if (target.kind === "concat") this.#writeParts(target.operands, range, value, into);
    else if (target.kind === "switch" && target.picks) this.#writePick(target, range, value, into);
    else if (target.kind === "shr" && target.role === "select") {
      this.#writeSelect(target, range, value, into);
    } else {
      fail(this.#site, {
        code: "not-assignable",
        message: `${target.kind === "const" ? "a constant" : "a computed value"} cannot be assigned to`,
        related: target.site.src && [{ message: "it is made here", src: target.site.src }],
        fix: "assign to a signal, or to a slice, cat, select or pick of signals; the target comes first",
      });
    }
  }

  #writeParts(parts: readonly Node[], range: Range, value: Node, into: Statement[]): void {
    const bits = cast(value, unsignedWord(range.width), this.#site);
    let start = 0;
    for (const target of parts) {
      const low = Math.max(start, range.offset);
      const width = Math.min(start + target.width, range.offset + range.width) - low;
      if (width > 0) {
        const share = part(bits, low - range.offset, width, this.#site);
        this.write(target, { offset: low - start, width }, share, into);
      }
      start += target.width;
    }
  }

  #writePick(target: SwitchNode, range: Range, value: Node, into: Statement[]): void {
    const cases = target.cases.map((patterns, index) => {
      const body: Statement[] = [];
      this.#writeParts([at(target.operands, index + 2)], range, value, body);
      return { patterns, body };
    });
    const subject = at(target.operands, 0);
    into.push({
      kind: "switch",
      subject,
      cases,
      otherwise: [],
      overlapping: false,
      site: this.#site,
    });
  }

  /** A variable offset is a read-modify-write, which costs the same few cells at any width. */
  #writeSelect(target: Node, range: Range, value: Node, into: Statement[]): void {
    const site = this.#site;
    const base = at(target.operands, 0);
    const word = unsignedWord(base.width);
    const place = (bits: Node): Node => {
      const below = constNode(0n, unsignedWord(range.offset));
      const field = unsignedWord(range.offset + range.width);
      const moved = range.offset === 0 ? bits : operator("concat", field, [below, bits], site);
      return operator("shl", word, [moved, at(target.operands, 1)], site);
    };
    const narrow = unsignedWord(range.width);
    const others = operator("not", word, [place(constNode(ones(range.width), narrow))], site);
    const kept = operator("and", word, [this.#assignedSoFar(base, into), others], site);
    const merged = operator("or", word, [kept, place(cast(value, narrow, site))], site);
    this.write(base, { offset: 0, width: base.width }, merged, into);
  }

  /** The target's expression, with each signal in it standing for its latest assignment. */
  #assignedSoFar(target: Node, into: Statement[]): Node {
    const signal = target.kind === "slice" ? target.operands[0] : target;
    if (signal?.kind === "signal") {
      const operands: Node[] = [];
      const offset = target.kind === "slice" ? target.offset : 0;
      into.push({ kind: "capture", signal, offset, width: target.width, into: operands });
      return operator("buf", target, operands, this.#site);
    }
    const isPosition = (index: number): boolean =>
      (target.kind === "switch" && index === 0) || (target.kind === "shr" && index === 1);
    const operands = target.operands.map((operand, index) =>
      isPosition(index) ? operand : this.#assignedSoFar(operand, into),
    );
    return { ...target, operands, label: undefined };
  }
}
