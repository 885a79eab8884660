import {
  at,
  cellOutputs,
  connectivity,
  netName,
  type Cell,
  type CellId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";
import { blackBoxPart, childPart, reportPart } from "./box-parts";
import { binaryPart, joinPart, unaryPart, type Outline } from "./logic-parts";
import { membersOf } from "./members";
import { muxPart, switchPart } from "./mux-parts";
import { PartReader } from "./reader";
import { assignKeys, collectSignals } from "./signals";
import { latchPart, memoryPart, registerPart } from "./state-parts";
import type { Circuit, Part, PartShape } from "./types";
import { isWiring, traceFeed } from "./wiring";

const circuits = new WeakMap<Netlist, Map<string, Circuit>>();

/** The parts of one scope; with `literal`, one for every cell that is more than wiring. */
export function circuitOf(netlist: Netlist, scope: ScopeId, literal = false): Circuit {
  const known = circuits.get(netlist) ?? new Map<string, Circuit>();
  circuits.set(netlist, known);
  const key = `${scope} ${literal}`;
  const circuit = known.get(key) ?? new CircuitBuilder(netlist, scope, literal).build();
  known.set(key, circuit);
  return circuit;
}

const ROOT_KINDS = new Set<Cell["kind"]>(["register", "latch", "instance", "check", "print"]);

/** Works back from what the scope is for, so that a reader meets a cell before anything else does. */
class CircuitBuilder {
  private readonly parts: Part[] = [];
  private readonly drawn = new Set<CellId>();
  private readonly pending: { source: NetId; register: NetId | undefined }[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly scope: ScopeId,
    private readonly literal: boolean,
  ) {}

  build(): Circuit {
    const { netlist, scope } = this;
    const { cells, children, namedNets } = membersOf(netlist, scope);
    this.addPorts();
    this.addMemories();
    for (const child of children) {
      this.add({
        ...childPart(this.reader(), child),
        cells: [],
        src: at(netlist.scopes, child).src,
      });
    }
    for (const id of cells) if (ROOT_KINDS.has(at(netlist.cells, id).kind)) this.addCell(id);
    this.drain();

    // A named signal is part of the design even if nothing reads it.
    const namedFeeds = namedNets.map((net) => traceFeed(netlist, scope, net));
    for (const { from } of namedFeeds)
      if (from) this.pending.push({ source: from.net, register: undefined });
    this.drain();
    if (this.literal) this.addUnusedCells();

    const signals = collectSignals(netlist, scope, this.parts, namedFeeds);
    assignKeys(this.parts, signals);
    return { scope, parts: this.parts, signals };
  }

  private addUnusedCells(): void {
    const { netlist, scope } = this;
    const { cells } = membersOf(netlist, scope);
    const { readers } = connectivity(netlist);
    const rest = cells
      .filter((id) => !this.drawn.has(id) && !isWiring(at(netlist.cells, id)))
      .reverse();
    const isUnread = (id: CellId): boolean =>
      cellOutputs(at(netlist.cells, id)).every((net) => readers(net).length === 0);
    for (const id of [...rest.filter(isUnread), ...rest]) {
      for (const net of cellOutputs(at(netlist.cells, id))) {
        if (traceFeed(netlist, scope, net).from?.net !== net) continue;
        this.pending.push({ source: net, register: undefined });
      }
      this.drain();
    }
  }

  private reader(register?: NetId): PartReader {
    return new PartReader(this.netlist, this.scope, this.literal, register);
  }

  private addPorts(): void {
    for (const { direction, net } of at(this.netlist.scopes, this.scope).ports) {
      const common = {
        text: netName(this.netlist, net),
        cells: [],
        port: net,
        src: at(this.netlist.nets, net).src,
      };
      if (direction === "output") {
        this.add({
          ...common,
          symbol: "output",
          inputs: [this.reader().pin("", net)],
          outputs: [],
        });
      } else {
        const caption = direction === "inout" ? "inout" : undefined;
        this.add({
          ...common,
          symbol: "input",
          caption,
          inputs: [],
          outputs: [{ label: "", source: net }],
        });
      }
    }
  }

  private addMemories(): void {
    const { netlist } = this;
    const { cells, memories } = membersOf(netlist, this.scope);
    const portIds = new Map(memories.map((memory): [number, CellId[]] => [memory, []]));
    for (const id of cells) {
      const cell = at(netlist.cells, id);
      if ("memory" in cell) portIds.set(cell.memory, [...(portIds.get(cell.memory) ?? []), id]);
    }
    for (const [memory, ids] of portIds) {
      const ports = ids.map((id) => at(netlist.cells, id)).filter((cell) => "memory" in cell);
      this.add({
        ...memoryPart(this.reader(), memory, ports),
        cells: ids,
        src: at(netlist.memories, memory).src,
      });
    }
  }

  private drain(): void {
    const { driver } = connectivity(this.netlist);
    for (const { source, register } of this.pending) {
      const id = driver(source);
      if (id === undefined || this.drawn.has(id)) continue;
      if (at(this.netlist.cells, id).scope === this.scope) this.addCell(id, register);
    }
    this.pending.length = 0;
  }

  private addCell(id: CellId, register?: NetId): void {
    const cell = at(this.netlist.cells, id);
    const reader = this.reader(register);
    const outline = outlineOf(reader, cell);
    const src = cell.src ?? ("out" in cell ? at(this.netlist.nets, cell.out).src : undefined);
    const held =
      cell.kind === "register" ? cell.out : outline.symbol === "mux" ? register : undefined;
    this.add({ ...outline, cells: [id, ...reader.cells], src }, held);
  }

  private add(shape: PartShape, register?: NetId): void {
    this.parts.push({ ...shape, key: "" });
    for (const id of shape.cells) this.drawn.add(id);
    for (const { feed, like } of shape.inputs) {
      if (!feed.from) continue;
      // "Hold" is true of a mux only if its result goes to this register and nowhere else.
      const leadsOnlyHere =
        register !== undefined && like === register && this.reader().peek(feed.net);
      this.pending.push({ source: feed.from.net, register: leadsOnlyHere ? register : undefined });
    }
  }
}

function outlineOf(reader: PartReader, cell: Cell): Outline {
  switch (cell.kind) {
    case "register":
      return registerPart(reader, cell);
    case "latch":
      return latchPart(reader, cell);
    case "mux":
      return muxPart(reader, cell);
    case "switch":
      return switchPart(reader, cell);
    case "concat":
      return joinPart(reader, cell);
    case "instance":
      return blackBoxPart(reader, cell);
    case "check":
    case "print":
      return reportPart(reader, cell);
    case "tristate": {
      const inputs = [
        reader.pin("D", cell.data),
        reader.pin("OE", cell.enable),
        reader.pin("pad", cell.pad),
      ];
      return { symbol: "tristate", text: "", inputs, outputs: [{ label: "", source: cell.out }] };
    }
    case "anyValue":
    case "anyConstant":
      return {
        symbol: "test",
        text: cell.kind,
        inputs: [],
        outputs: [{ label: "", source: cell.out }],
      };
    case "const":
    case "slice":
    case "memoryRead":
    case "memoryWrite":
      throw new Error(`a ${cell.kind} cell has no symbol of its own`);
    default:
      return "b" in cell ? binaryPart(reader, cell) : unaryPart(reader, cell);
  }
}
