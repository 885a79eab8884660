import { NetlistBuilder, at, cellInputs, cellOutputs, renumberCell } from "@lateen/netlist";
import { printCell } from "@lateen/netlist";
import type { Cell, CellId, Driver, Net, NetId, Netlist } from "@lateen/netlist";
import { NetlistReader, known, type Note } from "./reader";

/** What a new net does not take from the net that it is modelled on. */
export type NewNet = Partial<Pick<Net, "name" | "width" | "signed" | "attributes">>;

/** A cell that a pass has added or taken away, as text. One that changed is both. */
export interface CellChange extends Note {
  readonly kind: "added" | "removed";
}

const same = (id: number): number => id;

/**
 * What a pass is given. Nets keep their ids, and so do cells until the pass ends. `net` and `cell`
 * show the edits so far; selections and walks see the design as the pass found it.
 */
export class NetlistEditor extends NetlistReader {
  readonly #builder: NetlistBuilder;
  readonly #removed = new Set<CellId>();
  /** The cells that were added or changed, and so are missing from the first netlist's readers. */
  readonly #laterReaders = new Map<NetId, Set<CellId>>();
  readonly #addedDrivers = new Map<NetId, CellId>();

  /** @internal */
  constructor(netlist: Netlist, pass: string) {
    super(netlist, pass);
    this.#builder = new NetlistBuilder(netlist);
  }

  override net(id: NetId): Net {
    return known("net", this.#builder.nets, id);
  }

  override cell(id: CellId): Cell {
    return known("cell", this.#builder.cells, id);
  }

  /**
   * Adds a cell and the net that it drives, and gives that net. Both take their scope and their
   * place in the source from the net `like`, and the net its shape too unless `own` says otherwise.
   *
   * @example
   * const both = design.add({ kind: "and", a, b }, a);
   * const isSame = design.add({ kind: "eq", a, b }, a, { width: 1, name: "same" });
   */
  add(cell: Driver, like: NetId, own: NewNet = {}): NetId {
    const { scope, src, width, signed, type } = this.net(like);
    const shape = own.width === undefined ? { width, signed, type } : { width, signed: false };
    const out = this.#builder.net({ scope, src, ...shape, ...own });
    this.#set(this.#builder.cells.length, { ...cell, scope, src: cell.src ?? src, out });
    return out;
  }

  /** Adds a whole cell, such as a check, which drives nothing. Its place is that of what it reads. */
  addCell(cell: Cell): CellId {
    const id = this.#builder.cells.length;
    const [first] = cellInputs(cell);
    this.#set(id, { ...cell, src: cell.src ?? this.#builder.nets[first ?? -1]?.src });
    return id;
  }

  /** Puts another cell in a cell's place. It drives the same net, and keeps the place in the source. */
  replace(id: CellId, cell: Driver | Cell): void {
    const old = this.cell(id);
    const driven = "out" in old && { out: old.out };
    this.#removed.delete(id);
    this.#set(id, { scope: old.scope, ...cell, ...driven, src: cell.src ?? old.src } as Cell);
  }

  /** Takes a cell away, with the nets that it drives. Nothing may read those when the pass ends. */
  remove(id: CellId): void {
    this.cell(id);
    this.#removed.add(id);
  }

  /** Makes the cells that read `from` read `to`, but for those that make `to` in this pass. */
  redirect(from: NetId, to: NetId): void {
    this.net(to);
    const making = this.#addedFor(to);
    const readers = new Set([
      ...(from < this.netlist.nets.length ? this.readers(from) : []),
      ...(this.#laterReaders.get(from) ?? []),
    ]);
    const net = (id: NetId): NetId => (id === from ? to : id);
    for (const id of readers) {
      if (making.has(id)) continue;
      const old = this.cell(id);
      const driven = "out" in old && { out: old.out };
      this.#set(id, { ...renumberCell(old, { net, scope: same, memory: same }), ...driven });
    }
  }

  /** Renames a net, or gives it other attributes. */
  update(id: NetId, change: Pick<NewNet, "name" | "attributes">): void {
    const old = this.net(id);
    const { name = old.name, attributes = old.attributes } = change;
    this.#builder.nets[id] = { ...old, name, attributes };
  }

  /** @internal The netlist as edited, before any check. */
  finish(): Netlist {
    const builder = this.#builder;
    const cells = builder.cells.filter((_, id) => !this.#removed.has(id));
    if (this.#removed.size === 0) return { ...builder.finish(), cells };
    const ports = builder.scopes.flatMap((scope) => scope.ports.map(({ net }) => net));
    const inUse = new Set([
      ...ports,
      ...cells.flatMap((cell) => [...cellInputs(cell), ...cellOutputs(cell)]),
    ]);
    const orphans = [...this.#removed].flatMap((id) => cellOutputs(this.cell(id)));
    const gone = new Set(orphans.filter((net) => !inUse.has(net)));
    // Ids must stay as they are, so a net that is gone leaves a nameless constant.
    for (const out of gone) {
      const { scope } = this.net(out);
      builder.nets[out] = { scope, width: 1, signed: false };
      cells.push({ kind: "const", scope, out, value: 0n });
    }
    const keeps = (...nets: (NetId | undefined)[]): boolean =>
      !nets.some((net) => gone.has(net ?? -1));
    return {
      ...builder.finish(),
      cells,
      domains: builder.domains.filter(({ clock, reset }) => keeps(clock, reset?.signal)),
      fsms: builder.fsms.filter(({ state, transitions }) =>
        keeps(state, ...transitions.flatMap(({ guards }) => guards.map(({ net }) => net))),
      ),
    };
  }

  /** @internal What differs in `edited`, which `finish` gave and which is sound. */
  changes(edited: Netlist): CellChange[] {
    const line = (kind: CellChange["kind"], netlist: Netlist, cell: Cell): CellChange => {
      return { kind, message: printCell(netlist, cell), src: cell.src };
    };
    return this.#builder.cells.flatMap((cell, id) => {
      const [old, isRemoved] = [this.netlist.cells[id], this.#removed.has(id)];
      if (cell === old && !isRemoved) return [];
      return [
        ...(old ? [line("removed", this.netlist, old)] : []),
        ...(isRemoved ? [] : [line("added", edited, cell)]),
      ];
    });
  }

  #set(id: CellId, cell: Cell): void {
    this.#builder.cells[id] = cell;
    if (id >= this.netlist.cells.length)
      for (const net of cellOutputs(cell)) this.#addedDrivers.set(net, id);
    for (const net of cellInputs(cell)) {
      this.#laterReaders.set(net, (this.#laterReaders.get(net) ?? new Set<CellId>()).add(id));
    }
  }

  /** The added cells from which a net is made. */
  #addedFor(net: NetId): Set<CellId> {
    const driver = (one: NetId): CellId[] => [this.#addedDrivers.get(one) ?? []].flat();
    const cells = new Set(driver(net));
    for (const id of cells) {
      for (const further of cellInputs(at(this.#builder.cells, id)).flatMap(driver))
        cells.add(further);
    }
    return cells;
  }
}
