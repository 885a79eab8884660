import type { Diagnostic } from "@lateen/netlist";
import type { Layout } from "../database/layout";
import { NO_WIRING } from "../database/wiring";
import { largerDie } from "../floorplan/floorplan";
import { layoutProblem } from "../problems";
import type { GridMap, ProgressListener } from "../progress";
import type { Settings } from "../settings";
import { routingLayers } from "../technology/stack";
import { isSupply } from "../technology/technology";
import { AntennaCure, MOST_CURES, antennasOf } from "./antennas";
import { Board } from "./board";
import { DetailedRouter } from "./detailed";
import { routeGlobally } from "./global";
import type { RoutedNet } from "./net";

export interface Routing {
  /** For each region, the share of its tracks that wires want. */
  readonly congestion: GridMap;
  /** For each region of the same map, how many pieces of wire still overlap. */
  readonly overlaps: GridMap;
  /** None if every net is routed by the rules. */
  readonly problems: readonly Diagnostic[];
}

/** A die that is advised is at least so much larger, and enough to bring the use of tracks down to this. */
const LEAST_GROWTH = 1.3;
const EASY_USE = 0.7;

/** Routing in two parts, so that a flow can look at the plan before it pays for the wires. */
export class Router {
  readonly congestion: GridMap;
  private readonly board: Board;

  /** Takes up any old wires and plans the routes. Every cell and port must be placed. */
  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
    private readonly onProgress?: ProgressListener,
  ) {
    for (const net of layout.nets) if (!isSupply(net)) net.wiring = NO_WIRING;
    this.board = new Board(layout, settings);
    this.congestion = routeGlobally(this.board, onProgress);
  }

  /** Draws the wires, and cures antennas. */
  route(): Routing {
    const { board, congestion } = this;
    const router = new DetailedRouter(board, this.settings, this.onProgress);
    router.routeAll();
    let troubled = router.negotiate(0.4, 0.8);
    if (troubled.length === 0) router.tidy(0.8, 0.95);
    const cure = new AntennaCure(router);
    const findAntennas = (): ReturnType<typeof antennasOf> =>
      board.nets.flatMap((net) => antennasOf(board, net));
    let antennas = troubled.length === 0 ? findAntennas() : [];
    for (let round = 0; round < MOST_CURES && antennas.length > 0; round++) {
      router.report(0.95, `${antennas.length} antennas`);
      for (const antenna of antennas) cure.apply(antenna);
      troubled = router.negotiate(0.95, 0.95);
      antennas = troubled.length === 0 ? findAntennas() : [];
    }
    router.report(1);
    board.store();
    const overlaps = board.regions.mapOf(new Float32Array(board.regions.count));
    for (const net of troubled)
      for (const move of board.conflictsOf(net))
        overlaps.values[board.regions.ofNode(board.nodeOf(move))]!++;
    const problems = antennas.map(({ net, level, gates }) =>
      layoutProblem("layout-antenna", {
        net: this.nameOf(net),
        die: largerDie(this.layout, LEAST_GROWTH),
        layer: board.grid.levels[level]!.rules.name,
        ...board.micronsOf(gates[0]!),
      }),
    );
    if (troubled.length > 0) problems.push(this.congestionProblem(troubled, overlaps.values));
    return { congestion, overlaps, problems };
  }

  private nameOf({ index }: RoutedNet): string {
    return this.layout.nets[index]!.name;
  }

  private congestionProblem(troubled: readonly RoutedNet[], overlaps: Float32Array): Diagnostic {
    const { board, layout, congestion } = this;
    const { grid, regions } = board;
    const worst = overlaps.indexOf(overlaps.reduce((a, b) => Math.max(a, b)));
    const nodesOf = (net: RoutedNet): number[] =>
      board
        .conflictsOf(net)
        .map((move) => board.nodeOf(move))
        .filter((node) => regions.ofNode(node) === worst);
    const net = troubled.find((one) => nodesOf(one).length > 0)!;
    const node = nodesOf(net)[0]!;
    const use = congestion.values[worst]!;
    const higher = routingLayers(layout.technology).find(
      (layer) => layer > grid.levels.at(-1)!.layer,
    );
    return layoutProblem("layout-congested", {
      nets: troubled.length,
      first: this.nameOf(net),
      ...board.micronsOf({ x: grid.xOf(node), y: grid.yOf(node) }),
      layer: grid.levels[node % grid.depth]!.rules.name,
      percent: Math.round(100 * use),
      die: largerDie(layout, Math.max(LEAST_GROWTH, (use / EASY_USE) ** 2)),
      higher: layout.technology.layers[higher ?? -1]?.name ?? "",
    });
  }
}
