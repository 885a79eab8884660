/** The grid with everything on it: fixed metal, terminals, and the nets as they now run. */
import { connectionsOf, type InstancePin } from "../database/connections";
import { placeShape, type Instance, type Layout } from "../database/layout";
import { forEachShape, type Wiring } from "../database/wiring";
import { grown, type Point, type Shape } from "../geometry";
import { layoutProblem, refuse } from "../problems";
import type { Settings } from "../settings";
import { stackOf } from "../technology/stack";
import { isSupply, type Macro } from "../technology/technology";
import { toMicrons } from "../units";
import { MOST_ACCESSES } from "./access-finder";
import { patchShape, shapesOf, wiringOf } from "./drawing";
import {
  EAST,
  FIXED,
  KINDS,
  NEIGHBOURS,
  NORTH,
  PATCH,
  RoutingGrid,
  WIRE,
  isNear,
  spacingAround,
} from "./grid";
import { RoutedNet, type Fence } from "./net";
import { checkOwnRules } from "./own-rules";
import { Regions } from "./regions";
import { PathSearch } from "./search";
import { Accesses, type Terminal } from "./terminals";
import type { RoutingTools } from "./tree";

/** Room is kept for a diode or a rail for each sink, and for so many more on each net. */
const SPARE_TERMINALS = 4;

/** Factors on the cost of each level that keep a clock's trunk off the thin ones, where it would gather skew. */
function resistiveLevels({ levels }: RoutingGrid): number[] {
  const resistances = levels.map(({ rules }) => rules.ohms / rules.width);
  return resistances.map((resistance) => (resistance > 2 * Math.min(...resistances) ? 2 : 1));
}

export class Board implements RoutingTools {
  readonly grid: RoutingGrid;
  readonly regions: Regions;
  readonly accesses: Accesses;
  readonly search: PathSearch;
  readonly nets: RoutedNet[] = [];
  private readonly fixedShapes: Shape[] = [];
  /** By supply net: its wiring without the wires to pins that are tied to it. */
  private readonly powerGrid = new Map<number, Wiring>();
  private readonly macroShapes = new Map<Macro, Shape[]>();
  /** The nets whose wiring in the layout is out of date. */
  private readonly changed = new Set<RoutedNet>();

  constructor(
    readonly layout: Layout,
    settings: Settings,
  ) {
    const connections = connectionsOf(layout);
    const pinCount = connections.reduce(
      (sum, net) =>
        sum + net.drivers.length + 2 * net.sinks.length + net.ports.length + SPARE_TERMINALS,
      0,
    );
    const grid = (this.grid = new RoutingGrid(
      layout,
      stackOf(layout.technology, settings),
      pinCount * MOST_ACCESSES,
    ));
    this.regions = new Regions(grid);
    const accesses = (this.accesses = new Accesses(grid));
    this.search = new PathSearch(grid, this.regions);
    connections.forEach(({ drivers, sinks, ports }, index) => {
      if (isSupply(layout.nets[index]!)) {
        this.powerGrid.set(index, layout.nets[index]!.wiring);
        for (const pin of sinks)
          this.nets.push(
            new RoutedNet(index, [accesses.addPin(pin), accesses.addRail(pin, index)]),
          );
        return;
      }
      if (drivers.length + sinks.length + ports.length < 2) return;
      const pins = [...drivers, ...sinks].map((pin) => accesses.addPin(pin));
      const net = new RoutedNet(index, [...pins, ...ports.map((port) => accesses.addPort(port))]);
      const isTrunk = sinks.some(({ instance }) => instance.role === "clock");
      if (isTrunk) net.shunned.push(...resistiveLevels(grid));
      this.nets.push(net);
    });
    for (const { terminals } of this.nets)
      for (const terminal of terminals)
        if (terminal.firstMove === terminal.endMove) this.refuseTerminal(terminal);
    this.addFixedMetal();
  }

  micronsOf({ x, y }: Point): Point {
    const rounded = (length: number): number =>
      Number(toMicrons(this.layout.technology.units, length).toFixed(2));
    return { x: rounded(x), y: rounded(y) };
  }

  refuseTerminal(terminal: Terminal): never {
    return refuse(
      layoutProblem("layout-no-access", { pin: terminal.name, ...this.micronsOf(terminal) }),
    );
  }

  /** Adds a cell that has been placed since routing began, with one pin on a net. */
  addTerminal(net: RoutedNet, pin: InstancePin): void {
    const { accesses } = this;
    const first = accesses.all.length;
    const terminal = accesses.addPin(pin);
    if (terminal.firstMove === terminal.endMove) this.refuseTerminal(terminal);
    const around = grown(
      { x0: terminal.x, y0: terminal.y, x1: terminal.x, y1: terminal.y },
      2 * this.regions.step,
    );
    const restamp = (shapes: readonly Shape[], amount: number): void => {
      for (const shape of shapes)
        if (isNear(shape, around, 1)) accesses.stamp(shape, this.spacingOf(shape), amount, first);
    };
    restamp(this.fixedShapes, FIXED);
    for (const { shapes } of this.nets) restamp(shapes, WIRE);
    this.addInstance(pin.instance);
    net.terminals.push(terminal);
  }

  /** The moves of a net that break a rule. */
  conflictsOf({ moves, ownStates, faults }: RoutedNet): number[] {
    const { states } = this.grid;
    const conflicts = [...faults];
    for (let at = 0; at < moves.length; at++)
      if ((states[moves[at]!]! & NEIGHBOURS) !== ownStates[at]) conflicts.push(moves[at]!);
    return conflicts;
  }

  nodeOf(move: number): number {
    return move < this.grid.firstAccess ? move >> 2 : this.accesses.of(move).node;
  }

  /** Takes a net and its pins off the grid, so that what remains there is in its way. */
  lift(net: RoutedNet): void {
    this.stamp(net.shapes, -WIRE);
    this.stampPins(net, -FIXED);
    for (const fence of net.fences) this.stampFence(fence, FIXED);
    this.search.shun(net.shunned);
  }

  /** Gives a lifted net these moves, with the patches and fills that they need. */
  draw(net: RoutedNet, moves: number[]): void {
    const { grid, search } = this;
    const { layers } = this.layout.technology;
    const { pinShapes } = net;
    const shapes = shapesOf(this, moves);
    let own = checkOwnRules(layers, pinShapes, shapes);
    const patches = own.scraps.flatMap((scrap) => {
      const nodes = this.movesAt(moves, scrap).flatMap((move) => this.nodesOn(move, scrap));
      const choices = nodes
        .filter((node) => grid.patches[node % grid.depth])
        .map((node) => node * KINDS + PATCH);
      return choices.sort((a, b) => search.toll(a) - search.toll(b)).slice(0, 1);
    });
    if (patches.length > 0) {
      shapes.push(...patches.map((move) => patchShape(grid, move >> 2)));
      own = checkOwnRules(layers, pinShapes, shapes);
    }
    net.moves = [...moves, ...patches];
    net.fills = own.fills;
    net.shapes = [...shapes, ...own.fills];
    net.faults = [...own.faults, ...own.scraps].flatMap((fault) =>
      this.movesAt(moves, grown(fault, layers[fault.layer]!.spacing), fault.layer),
    );
    this.changed.add(net);
  }

  /** Puts a lifted net back on the grid. */
  lay(net: RoutedNet): void {
    const { states } = this.grid;
    for (const fence of net.fences) this.stampFence(fence, -FIXED);
    const before = net.moves.map((move) => states[move]!);
    this.stamp(net.shapes, WIRE);
    this.stampPins(net, FIXED);
    net.ownStates = net.moves.map((move, at) => states[move]! - before[at]!);
  }

  /** Writes the nets' wiring to the layout. */
  store(): Layout {
    for (const [index, grid] of this.powerGrid) {
      const ties = this.nets.filter((net) => net.index === index);
      if (ties.length > 0) this.layout.nets[index]!.wiring = wiringOf(this, ties, grid);
    }
    for (const net of this.changed)
      if (!this.powerGrid.has(net.index))
        this.layout.nets[net.index]!.wiring = wiringOf(this, [net]);
    this.changed.clear();
    return this.layout;
  }

  /** The moves that have metal on a layer in a place. */
  private movesAt(
    moves: readonly number[],
    place: Omit<Shape, "layer"> & { layer?: number },
    layer = place.layer,
  ): number[] {
    const { grid } = this;
    const around = grown(place, this.regions.step / 2);
    return moves.filter((move) => {
      const node = this.nodeOf(move);
      const [x, y] = [grid.xOf(node), grid.yOf(node)];
      if (x < around.x0 || x > around.x1 || y < around.y0 || y > around.y1) return false;
      return shapesOf(this, [move]).some(
        (shape) => shape.layer === layer && isNear(shape, place, 1),
      );
    });
  }

  private nodesOn(move: number, { layer }: Shape): number[] {
    const { grid } = this;
    const nodes = move < grid.firstAccess ? [move >> 2, grid.endOf(move)] : [this.nodeOf(move)];
    return nodes.filter((node) => grid.levels[node % grid.depth]!.layer === layer);
  }

  private spacingOf(shape: Shape): number {
    return spacingAround(this.layout.technology.layers[shape.layer]!, shape);
  }

  private stamp(shapes: readonly Shape[], amount: number): void {
    for (const shape of shapes) {
      const spacing = this.spacingOf(shape);
      this.grid.stamp(shape, spacing, amount);
      this.accesses.stamp(shape, spacing, amount);
    }
  }

  private stampPins({ pinShapes }: RoutedNet, amount: number): void {
    this.stamp(
      pinShapes.filter(({ layer }) => layer >= this.grid.levels[0]!.layer),
      amount,
    );
  }

  private stampFence({ x0, y0, x1, y1, level: top }: Fence, amount: number): void {
    const { grid } = this;
    for (let level = 0; level <= top; level++) {
      const { stride } = grid.levels[level]!;
      const block = (column: number, row: number, kind: number): void => {
        if (column >= 0 && row >= 0 && column < grid.columns && row < grid.rows)
          grid.states[grid.nodeAt(column, row, level) * KINDS + kind]! += amount;
      };
      for (let row = y0; row <= y1; row++)
        for (const edge of [x0 - 1, x1]) block(edge - (edge % stride.x), row, EAST);
      for (let column = x0; column <= x1; column++)
        for (const edge of [y0 - 1, y1]) block(column, edge - (edge % stride.y), NORTH);
    }
  }

  private addFixedMetal(): void {
    const { instances, nets, ports, drawings, blockages, technology, vias } = this.layout;
    for (const instance of instances) this.addInstance(instance);
    const shapes = [...drawings, ...ports.flatMap((port) => port.shapes)];
    for (const { layer, ...rect } of blockages)
      if (layer !== undefined) shapes.push({ layer, ...rect });
    for (const { wiring } of nets.filter(isSupply))
      forEachShape(wiring, technology.layers, vias, (layer, x0, y0, x1, y1) =>
        shapes.push({ layer, x0, y0, x1, y1 }),
      );
    this.addFixed(shapes);
  }

  private addInstance(instance: Instance): void {
    const { macro } = instance;
    let shapes = this.macroShapes.get(macro);
    if (!shapes) {
      // Cuts below the lowest level are left to the search for accesses, which sees its own cell's.
      const lowest = this.grid.levels[0]!.layer;
      shapes = [...macro.obstructions, ...macro.pins.flatMap((pin) => pin.shapes)].filter(
        ({ layer }) => layer >= lowest,
      );
      this.macroShapes.set(macro, shapes);
    }
    this.addFixed(shapes.map((shape) => placeShape(shape, instance)));
  }

  private addFixed(shapes: readonly Shape[]): void {
    this.stamp(shapes, FIXED);
    for (const shape of shapes) this.fixedShapes.push(shape);
  }
}
