import {
  at,
  driverOf,
  netName,
  type Attributes,
  type Cell,
  type InstanceCell,
  type MemoryWriteCell,
  type NetId,
  type ScopeId,
  type SourceLocation,
  type TristateCell,
} from "@lateen/netlist";
import type { ScopeContents } from "../hierarchy";
import { writeGroup } from "../memories";
import { ModuleContext, type FileContext } from "./context";
import { Decisions, isDecision } from "./decisions";
import { Expressions } from "./expression";
import { monitorBlock } from "./monitors";
import { alwaysBlock, declareMemory, latchBlock, registerBlock, writeBlock } from "./state";
import {
  attributesText,
  choice,
  identifier,
  indented,
  literal,
  primary,
  select,
  spell,
  valueText,
  wordText,
  wrapped,
} from "./syntax";

function commaSeparated(items: readonly string[]): string[] {
  return indented(items.map((item, index) => (index < items.length - 1 ? `${item},` : item)));
}

/** Writes one scope as a module. Its children must have been written already. */
export class ModuleWriter {
  private readonly context: ModuleContext;
  private readonly expressions: Expressions;
  private readonly contents: ScopeContents;
  /** The declaration of each of the module's own ports, without its direction. */
  private readonly ports = new Map<NetId, string>();
  private readonly instanceNames = new Map<ScopeId, string>();
  private readonly body: string[] = [];

  constructor(
    private readonly file: FileContext,
    scope: ScopeId,
  ) {
    this.context = new ModuleContext(file, scope);
    this.expressions = new Expressions(this.context);
    this.contents = at(file.contents, scope);
    for (const { net } of at(file.netlist.scopes, scope).ports) this.ports.set(net, "");
  }

  /** Everything after the module's name, so that identical instances give identical text. */
  write(): string {
    const { context, expressions, contents, file } = this;
    const cells = contents.cells.map((id) => at(file.netlist.cells, id));
    const named = this.claimNames();
    for (const memory of contents.memories) this.add(() => declareMemory(context, memory));
    for (const child of contents.children) this.addChild(child);
    for (const cell of cells) if (cell.kind === "instance") this.addBlackBox(cell);
    for (const net of named) this.add(() => this.define(net));
    for (const cell of cells) if (cell.kind === "tristate") this.add(() => this.padDrivers(cell));
    this.addWrites(cells);
    for (const cell of file.options.checks === false ? [] : cells) {
      if (cell.kind !== "check" && cell.kind !== "print") continue;
      this.add(() =>
        cell.trigger
          ? monitorBlock(expressions, cell)
          : this.inCombBlock(() => monitorBlock(expressions, cell)),
      );
    }
    return this.text();
  }

  /** Gives the designer's names first choice, and returns the nets that have one. */
  private claimNames(): NetId[] {
    const { context, contents } = this;
    const { netlist } = context;
    const named = contents.nets.filter((net) => context.net(net).name !== undefined);
    const names = context.names.claimAll([
      ...named.map((net) => netName(netlist, net)),
      ...contents.memories.map((memory) => at(netlist.memories, memory).name),
      ...contents.children.map((child) => at(netlist.scopes, child).name),
    ]);
    let next = 0;
    for (const net of named) context.setName(net, at(names, next++));
    for (const memory of contents.memories)
      context.memoryNames.set(memory, identifier(at(names, next++)));
    for (const child of contents.children)
      this.instanceNames.set(child, identifier(at(names, next++)));
    for (const net of this.ports.keys()) this.file.portNames.set(net, context.name(net));
    for (const child of contents.children) {
      const { name, ports } = at(netlist.scopes, child);
      for (const { net } of ports)
        context.setName(net, context.names.claim(`${name}_${netName(netlist, net)}`));
    }
    return named;
  }

  /** Adds a statement, after the definitions of the intermediates that it turns out to need. */
  private add(write: () => readonly string[]): void {
    const { context, body } = this;
    const statements = [write(), context.spills.splice(0)];
    for (let net = context.pending.pop(); net !== undefined; net = context.pending.pop()) {
      statements.push(this.define(net), context.spills.splice(0));
    }
    for (const lines of statements.reverse()) {
      const isBlock = lines.length > 1 && !lines[0]?.startsWith("assign");
      if (isBlock && body.length > 0 && body.at(-1) !== "") body.push("");
      for (const line of lines) body.push(line);
      if (isBlock) body.push("");
    }
  }

  private inCombBlock<T>(write: () => T): T {
    this.context.mayInlineReads = false;
    const result = write();
    this.context.mayInlineReads = true;
    return result;
  }

  private declare(net: NetId, kind: "wire" | "reg", suffix = "", extra?: Attributes): void {
    const { context } = this;
    const word = context.net(net);
    const text = `${kind} ${wordText(word)}${context.name(net)}${suffix}`;
    if (this.ports.has(net)) this.ports.set(net, text);
    else
      context.declarations.push(
        `${attributesText({ ...(word.scope === context.scope && word.attributes), ...extra })}${text};`,
      );
  }

  /** Declares a net, and returns the statement that drives it. */
  private define(net: NetId): string[] {
    const { context, expressions } = this;
    const cell = driverOf(context.netlist, net);
    if (!cell || cell.scope !== context.scope || !("out" in cell)) {
      this.declare(net, "wire");
      return [];
    }
    if (cell.kind === "register" || cell.kind === "latch") {
      this.declare(
        net,
        "reg",
        cell.uninitialised ? "" : ` = ${this.initialValue(net, cell.init)}`,
        cell.attributes,
      );
      return cell.kind === "register"
        ? registerBlock(expressions, cell)
        : this.inCombBlock(() => latchBlock(expressions, cell));
    }
    const statements = this.file.analysis.continuous[net]
      ? undefined
      : this.inCombBlock(() => new Decisions(expressions, net, "=").define(cell));
    this.declare(net, statements ? "reg" : "wire");
    if (statements) return alwaysBlock(context.alwaysComb(), statements);
    const assign = (value: string): string =>
      `assign ${context.name(net)} = ${value};${context.place(cell.src)}`;
    if (cell.kind === "anyValue" || cell.kind === "anyConstant") {
      const free = assign(cell.kind === "anyValue" ? "$anyseq" : "$anyconst");
      return [
        "`ifdef FORMAL",
        `  ${free}`,
        "`else",
        `  ${assign(context.valueFor(net, 0n).text)}`,
        "`endif",
      ];
    }
    return [
      assign(cell.kind === "tristate" ? context.name(cell.pad) : expressions.definition(cell).text),
    ];
  }

  /** The port list comes before the `localparam`s, so it cannot use them. */
  private initialValue(net: NetId, bits: bigint): string {
    const { context } = this;
    return (
      this.ports.has(net) ? literal(bits, context.net(net).width) : context.valueFor(net, bits)
    ).text;
  }

  private padDrivers({ pad, data, enable }: TristateCell): string[] {
    const { context, expressions } = this;
    const word = context.net(pad);
    const lanes = context.net(enable).width;
    const share = word.width / lanes;
    return Array.from({ length: lanes }, (_, lane) => {
      const value = choice(
        expressions.often(enable, 1, lane),
        expressions.often(data, share, lane * share),
        primary(`${share}'bz`),
      );
      return `assign ${select(context.name(pad), word, lane * share, share).text} = ${value.text};`;
    });
  }

  private instance(
    head: string,
    connections: readonly string[],
    src: SourceLocation | undefined,
  ): string[] {
    return [`${head} (${this.context.place(src)}`, ...commaSeparated(connections), ");"];
  }

  private addChild(id: ScopeId): void {
    const { context, expressions, file } = this;
    const child = at(file.netlist.scopes, id);
    this.add(() => {
      const connections = child.ports.map(({ direction, net }) => {
        // An input needs a wire only if the parent reads it too, or sets it in statements.
        let driver =
          direction === "input" && context.uses(net) === 0
            ? driverOf(file.netlist, net)
            : undefined;
        if (
          driver?.kind === "buf" &&
          isDecision(context.anonymousDriver(context.throughWires(driver.a)))
        ) {
          driver = undefined;
        }
        if (driver?.kind !== "buf") context.pending.push(net);
        const value =
          driver?.kind === "buf"
            ? expressions.once(driver.a, context.net(net).width).text
            : context.name(net);
        return `.${file.portNames.get(net)}(${value})`;
      });
      const head = `${attributesText(child.attributes)}${file.moduleNames.get(id)} ${this.instanceNames.get(id)}`;
      return this.instance(head, connections, child.src);
    });
  }

  private addBlackBox(cell: InstanceCell): void {
    const { context, expressions } = this;
    const bind = (name: string, value: string): string => `.${identifier(spell(name))}(${value})`;
    this.add(() => {
      const parameters = Object.entries(cell.parameters).map(([name, value]) =>
        bind(name, valueText(value)),
      );
      const connections = cell.ports.map(({ name, direction, net }) =>
        bind(name, direction === "input" ? expressions.once(net).text : context.name(net)),
      );
      const module = attributesText(cell.attributes) + identifier(spell(cell.module));
      const name = identifier(context.names.claim(cell.name));
      if (parameters.length === 0) return this.instance(`${module} ${name}`, connections, cell.src);
      return [
        `${module} #(`,
        ...commaSeparated(parameters),
        ...this.instance(`) ${name}`, connections, cell.src),
      ];
    });
  }

  private addWrites(cells: readonly Cell[]): void {
    const groups = new Map<string, MemoryWriteCell[]>();
    const written = new Set<number>();
    for (const cell of cells) {
      if (cell.kind !== "memoryWrite") continue;
      const key = writeGroup(this.file.netlist, cell);
      const group = groups.get(key);
      if (group) group.push(cell);
      else groups.set(key, [cell]);
      if (!group && written.has(cell.memory)) this.file.prelude.waive("MULTIDRIVEN");
      written.add(cell.memory);
    }
    for (const ports of groups.values()) this.add(() => writeBlock(this.expressions, ports));
  }

  private text(): string {
    const { context, body, file } = this;
    const scope = at(file.netlist.scopes, context.scope);
    const ports = scope.ports.map(
      ({ direction, net }) =>
        `${attributesText(context.net(net).attributes)}${direction.padEnd(6)} ${this.ports.get(net)}`,
    );
    const wake = context.usesWake ? file.prelude.use("LATEEN_DECLARE_WAKE").trim() : "";
    if (wake) context.declarations.push(wake);
    if (body.at(-1) === "") body.pop();
    const sections = [context.parameters, context.declarations, body].filter(
      (lines) => lines.length > 0,
    );
    const lines = [
      ` (${context.place(scope.definition)}`,
      ...commaSeparated(ports),
      ");",
      ...indented(sections.flatMap((section, index) => (index === 0 ? section : ["", ...section]))),
      "endmodule",
    ];
    return lines.map(wrapped).join("\n");
  }
}
