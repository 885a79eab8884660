import { writeFileSync } from "node:fs";
import type { Netlist, ScopeId } from "@lateen/netlist";
import type { Drawing, Grouping, MachineDrawing, SchematicRenderer } from "@lateen/netlist-viewer";
import { InvalidArgumentError, Option, type Command } from "commander";
import { collect, designCommand, type DesignOptions } from "../frame/options";
import { UsageError, report } from "../frame/output";

interface ShowOptions extends DesignOptions {
  readonly output?: string;
  readonly select?: string;
  readonly set?: Readonly<Record<string, string>>;
  readonly list?: boolean;
  readonly scope?: string;
  readonly open?: readonly string[];
  readonly group: Grouping;
  readonly everyCell?: boolean;
  readonly clockWires?: boolean;
  readonly fsm?: string;
}

export function registerShow(program: Command): void {
  const groupings = ["auto", "flat", "blocks", "cards"];
  designCommand(program, "show")
    .description("draw a schematic as SVG")
    .option("-o, --output <file>", "the .svg file to write")
    .option("--scope <path>", "draw this instance, such as cpu.alu, instead of the top")
    .option("--open <path>", "open this instance in place; may be repeated", collect)
    .option("--select <expression>", "draw only what this Yosys selection matches")
    .option(
      "--set <name=expression>",
      "save a selection for use as @name; may be repeated",
      collectSelection,
    )
    .option("--list", "print what is selected, as Yosys's select -list does")
    .addOption(
      new Option("--group <how>", "how to arrange a large module")
        .choices(groupings)
        .default("auto"),
    )
    .option("--every-cell", "a symbol for every cell, with no enables or if-chains")
    .option("--clock-wires", "wires for clocks and resets, instead of stubs")
    .addOption(
      new Option("--fsm <path>", "draw the state diagram of this state register").conflicts([
        "select",
        "scope",
        "open",
      ]),
    )
    .action(show);
}

function collectSelection(text: string, earlier?: Record<string, string>): Record<string, string> {
  const [, name, expression = ""] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as NAME=EXPRESSION.");
  return { ...earlier, [name]: expression };
}

async function show(files: string[], options: ShowOptions): Promise<void> {
  const { output } = options;
  if (output === undefined && !options.list)
    throw new UsageError("name the file to write: -o OUT.svg");
  if (output !== undefined && !/\.svg$/i.test(output))
    throw new UsageError(`show writes SVG, so ${output} should end in .svg`);
  const { loadDesign } = await import("../frame/design");
  const { select, SelectionError, standaloneSvg } = await import("@lateen/netlist-viewer");
  const { netlist } = await loadDesign(files, options);
  const scope = await findScope(netlist, options.scope ?? "");

  let selected: string[] | undefined;
  try {
    const expression = options.select ?? (options.list ? "*" : undefined);
    if (expression !== undefined)
      selected = select(netlist, expression, { scope, saved: options.set }).list();
  } catch (error) {
    throw error instanceof SelectionError ? new UsageError(`--select: ${error.message}`) : error;
  }
  const lines = options.list ? [...(selected ?? [])] : [];
  if (output === undefined) return report(options, { json: { selected }, text: lines.join("\n") });

  const picture = await (options.fsm === undefined
    ? drawModule(netlist, scope, options)
    : drawMachine(netlist, options.fsm));
  writeFileSync(output, standaloneSvg(picture, options.fsm ?? netlist.scopes[scope]?.module ?? ""));
  const symbols = picture.kind === "drawing" ? picture.nodes.length : picture.machine.states.length;
  lines.push(`Wrote ${output}: ${symbols} ${symbols === 1 ? "symbol" : "symbols"}`);
  report(options, { json: { output, symbols, selected }, text: lines.join("\n") });
}

async function findScope(netlist: Netlist, path: string): Promise<ScopeId> {
  const { scopePath } = await import("@lateen/netlist");
  const paths = netlist.scopes.map((_, id) => scopePath(netlist, id).join("."));
  if (paths.includes(path)) return paths.indexOf(path);
  throw new UsageError(`there is no instance ${path}; the design has ${listed(paths.slice(1))}`);
}

function listed(names: readonly string[]): string {
  return names.length === 0
    ? "none"
    : names.slice(0, 20).join(", ") + (names.length > 20 ? ", …" : "");
}

async function newRenderer(): Promise<SchematicRenderer> {
  const { default: Elk } = await import("elkjs/lib/elk.bundled.js");
  const { SchematicRenderer } = await import("@lateen/netlist-viewer");
  const elk = new Elk();
  return new SchematicRenderer((graph) => elk.layout(graph));
}

async function drawModule(
  netlist: Netlist,
  scope: ScopeId,
  options: ShowOptions,
): Promise<Drawing> {
  const { designError } = await import("@lateen/netlist");
  const { ancestry, instanceId, LIMITS } = await import("@lateen/netlist-viewer");
  const { select: expression, set: saved, group: grouping, everyCell, clockWires } = options;
  const opened = await Promise.all((options.open ?? []).map((path) => findScope(netlist, path)));
  const open = opened
    .flatMap((id) => ancestry(netlist, id).slice(1))
    .map((id) => instanceId(netlist, id));
  const focus =
    expression === undefined ? undefined : ({ kind: "select", expression, saved } as const);
  const picture = await (
    await newRenderer()
  ).render(netlist, { scope, open, grouping, everyCell, clockWires, focus });
  if (picture.kind === "summary") {
    throw designError({
      code: "too-large-to-draw",
      message: `this view has ${picture.parts} symbols, and the limit is ${LIMITS.drawn}`,
      fix: "draw a part of it, such as --select 'o:* %ci6'",
    });
  }
  if (focus && picture.nodes.length === 0) {
    throw designError({
      code: "empty-selection",
      message: `nothing to draw matches ${expression}`,
      fix: "a name is looked up in one module: give --scope, or write */name for all of them",
    });
  }
  return picture;
}

async function drawMachine(netlist: Netlist, name: string): Promise<MachineDrawing> {
  const { machinesOf } = await import("@lateen/netlist-viewer");
  const machines = machinesOf(netlist);
  const machine = machines.find((one) => one.name === name);
  if (machine) return (await newRenderer()).renderMachine(machine);
  throw new UsageError(
    `there is no state machine ${name}; the design has ${listed(machines.map((one) => one.name))}`,
  );
}
