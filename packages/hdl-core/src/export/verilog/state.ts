import {
  at,
  type LatchCell,
  type MemoryId,
  type MemoryWriteCell,
  type NetId,
  type RegisterCell,
  type Trigger,
} from "@lateen/netlist";
import type { ModuleContext } from "./context";
import { Decisions, block, ifChain, type Branch } from "./decisions";
import type { Expressions } from "./expression";
import { memoryRow } from "./operators";
import {
  BINDING,
  attributesText,
  identifier,
  indented,
  infix,
  literal,
  prefix,
  primary,
  select,
  wordText,
  type Expression,
} from "./syntax";

/** An input that acts without the clock while it has this level. */
interface AsyncInput {
  readonly net: NetId;
  readonly level: boolean;
}

/** Synthesis tools want a whole name in an event list, and the same name in the `if` below it. */
function lineName(context: ModuleContext, net: NetId): string {
  return context.name(context.throughWires(net));
}

function isActive(context: ModuleContext, { net, level }: AsyncInput): Expression {
  const line = primary(lineName(context, net));
  return level ? line : prefix("!", line);
}

export function alwaysAt(
  context: ModuleContext,
  { clock, edge }: Trigger,
  others: readonly AsyncInput[] = [],
): string {
  const { analysis, prelude } = context.file;
  const events = [{ net: clock, level: edge === "rising" }, ...others].map(
    ({ net, level }) => `${level ? "posedge" : "negedge"} ${lineName(context, net)}`,
  );
  const head = `always @(${events.join(" or ")})`;
  if (!analysis.withDerivedEdges.has(at(context.netlist.scopes, context.scope).module)) return head;
  if (others.length === 0) return head + prelude.use("LATEEN_SETTLED");
  return (
    head +
    prelude.use(
      "LATEEN_SETTLED_OR",
      others.map((input) => isActive(context, input).text).join(" || "),
    )
  );
}

export function alwaysBlock(head: string, body: readonly string[], place = ""): string[] {
  return [`${head} begin${place}`, ...indented(body), "end"];
}

export function registerBlock(expressions: Expressions, cell: RegisterCell): string[] {
  const { context } = expressions;
  const { out, reset, load, enable } = cell;
  const assign = (value: Expression): string[] => [`${context.name(out)} <= ${value.text};`];
  const asyncInputs: AsyncInput[] = [];
  const branches: Branch[] = [];
  const addAsync = (input: AsyncInput, value: Expression): void => {
    asyncInputs.push(input);
    branches.push({ condition: isActive(context, input), body: assign(value) });
  };
  if (reset?.async)
    addAsync({ net: reset.signal, level: !reset.activeLow }, context.valueFor(out, reset.value));
  if (load) addAsync({ net: load.signal, level: true }, expressions.assigned(out, load.value));
  if (reset && !reset.async) {
    const line = expressions.once(reset.signal);
    branches.push({
      condition: reset.activeLow ? prefix("!", line) : line,
      body: assign(context.valueFor(out, reset.value)),
    });
  }
  let update = new Decisions(expressions, out, "<=").update(cell.data);
  if (enable !== undefined)
    update = ifChain([{ condition: expressions.once(enable), body: update }], []);
  // A register that never changes still needs a driver.
  if (update.length === 0) update = assign(primary(context.name(out)));
  // On the `reg` alone, Yosys keeps only the name, and still merges registers that are alike.
  const keep = cell.attributes?.keep ? attributesText({ keep: true }) : "";
  return alwaysBlock(
    keep + alwaysAt(context, cell, asyncInputs),
    ifChain(branches, update),
    context.place(cell.src),
  );
}

export function latchBlock(expressions: Expressions, cell: LatchCell): string[] {
  const { context } = expressions;
  context.file.prelude.waive("LATCH");
  const assignment = `${context.name(cell.out)} = ${expressions.assigned(cell.out, cell.data).text};`;
  const body = block(`if (${expressions.once(cell.enable).text})`, [assignment]);
  return alwaysBlock(context.alwaysComb(), body, context.place(cell.src));
}

/** Declares a memory, and returns the block that fills it. */
export function declareMemory(context: ModuleContext, id: MemoryId): string[] {
  const memory = at(context.netlist.memories, id);
  const { width, depth } = memory;
  const name = context.memoryNames.get(id);
  context.declarations.push(
    `${attributesText(memory.attributes)}reg ${wordText({ width, signed: false })}${name} [0:${depth - 1}];${context.place(memory.src)}`,
  );
  const given = memory.init.slice(0, memory.init.findLastIndex((row) => row !== 0n) + 1);
  const body = given.map((row, index) => `${name}[${index}] = ${literal(row, width).text};`);
  if (given.length < depth) {
    const row = identifier(context.names.claim(`${memory.name}_row`));
    context.declarations.push(`integer ${row};`);
    body.push(
      `for (${row} = ${given.length}; ${row} < ${depth}; ${row} = ${row} + 1)`,
      `  ${name}[${row}] = ${literal(0n, width).text};`,
    );
  }
  return alwaysBlock("initial", body);
}

/** The write ports of one memory on one clock edge, in one block so that the later one wins. */
export function writeBlock(expressions: Expressions, ports: readonly MemoryWriteCell[]): string[] {
  const { context } = expressions;
  const body = ports.flatMap((port) => {
    const { width } = at(context.netlist.memories, port.memory);
    const lanes = context.net(port.enable).width;
    const share = width / lanes;
    const { row, inRange } = memoryRow(expressions, port, lanes > 1);
    const read = (net: NetId, size: number, offset: number): Expression =>
      lanes > 1 ? expressions.often(net, size, offset) : expressions.once(net, size, offset);
    return Array.from({ length: lanes }, (_, lane) => {
      const enable = read(port.enable, 1, lane);
      const condition = inRange ? infix(enable, "&&", inRange, BINDING.logical) : enable;
      const target = select(row, { width, signed: false }, lane * share, share);
      return `if (${condition.text}) ${target.text} <= ${read(port.data, share, lane * share).text};${context.place(port.src)}`;
    });
  });
  return alwaysBlock(alwaysAt(context, at(ports, 0)), body);
}
