/** Who is wired to whom in a scene, and what it is called. */
import { typeIndexOf } from "./queries";
import { CELL_ROLES, type Scene } from "./scene";

export interface ScenePin {
  readonly cell: number;
  readonly name: string;
  readonly drives: boolean;
  /** -1 if it is not connected. */
  readonly net: number;
}

export function pinsOfCell(scene: Scene, cell: number): ScenePin[] {
  const { netlist } = scene;
  const [first = 0, end = 0] = netlist?.firstPins.subarray(cell) ?? [];
  const pins = netlist?.pins[typeIndexOf(scene, cell)]?.slice(0, end - first) ?? [];
  return pins.map((pin, index) => ({ ...pin, cell, net: netlist?.pinNets[first + index] ?? -1 }));
}

const cellsByNet = new WeakMap<Scene, number[][]>();

/** The driver first. */
export function pinsOfNet(scene: Scene, net: number): ScenePin[] {
  const { netlist } = scene;
  if (!netlist) return [];
  let cells = cellsByNet.get(scene);
  if (!cells) {
    cellsByNet.set(scene, (cells = netlist.nets.map(() => [])));
    for (let cell = 0, at = 0; at < netlist.pinNets.length; at++) {
      while (at >= (netlist.firstPins[cell + 1] ?? Infinity)) cell++;
      cells[netlist.pinNets[at] ?? -1]?.push(cell);
    }
  }
  return [...new Set(cells[net])]
    .flatMap((cell) => pinsOfCell(scene, cell).filter((pin) => pin.net === net))
    .sort((a, b) => Number(b.drives) - Number(a.drives));
}

/** The net before any buffers that the flow has added. */
export function unbufferedNet(scene: Scene, net: number): number {
  const seen = new Set([net]);
  for (const current of seen) {
    const [driver] = pinsOfNet(scene, current);
    const role = driver?.drives && CELL_ROLES[scene.roles[driver.cell] ?? 0];
    if (!driver || (role !== "repair" && role !== "clock")) return current;
    const inputs = pinsOfCell(scene, driver.cell).filter(({ drives }) => !drives);
    if (inputs.length !== 1 || !inputs[0] || inputs[0].net < 0) return current;
    seen.add(inputs[0].net);
  }
  return net;
}

/** One net of a clock tree. */
export interface ClockBranch {
  readonly net: number;
  /** How many cells lie between it and its clock's source. */
  readonly depth: number;
  /** The cell that drives it, or -1 for a port. */
  readonly driver: number;
  /** The buffers, gates and flip-flops on it. */
  readonly loads: readonly number[];
  /** The flip-flops and other ends on it and below it. */
  readonly sinks: number;
}

/** The clock nets, each before those that it feeds. */
export function clockBranches(scene: Scene): ClockBranch[] {
  const nets = scene.netlist?.nets ?? [];
  const isClock = (net: number): boolean => nets[net]?.use === "clock";
  const fedBy = (cell: number): number[] =>
    CELL_ROLES[scene.roles[cell] ?? 0] === "storage"
      ? []
      : pinsOfCell(scene, cell).flatMap(({ drives, net }) => (drives && isClock(net) ? net : []));
  const loadsOf = (net: number): number[] =>
    pinsOfNet(scene, net).flatMap(({ cell, drives }) =>
      drives || CELL_ROLES[scene.roles[cell] ?? 0] === "diode" ? [] : cell,
    );
  const clocks = nets.flatMap((_, net) => (isClock(net) ? net : []));
  const fed = new Set(clocks.flatMap(loadsOf).flatMap(fedBy));
  const branches: { -readonly [Key in keyof ClockBranch]: ClockBranch[Key] }[] = [];
  const seen = new Set<number>();
  const waiting = clocks
    .filter((net) => !fed.has(net))
    .map((net) => ({ net, above: [] as number[] }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { net, above } = next;
    if (seen.has(net)) continue;
    seen.add(net);
    const [first] = pinsOfNet(scene, net);
    const loads = loadsOf(net);
    const driver = first?.drives ? first.cell : -1;
    const way = [
      ...above,
      branches.push({ net, depth: above.length, driver, loads, sinks: 0 }) - 1,
    ];
    const ends = loads.filter((cell) => fedBy(cell).length === 0).length;
    for (const branch of way.flatMap((index) => branches[index] ?? [])) branch.sinks += ends;
    for (const below of loads.flatMap(fedBy).reverse()) waiting.push({ net: below, above: way });
  }
  return branches;
}

export interface NameMatch {
  readonly kind: "net" | "cell" | "type" | "module" | "label";
  readonly index: number;
  readonly name: string;
}

/** Whole names first, then those that start with the text, then those that hold it. */
export function searchScene(scene: Scene, text: string, most: number): NameMatch[] {
  const wanted = text.trim().toLowerCase();
  const lists = {
    module: scene.moduleNames,
    net: scene.netlist?.nets.map(({ name }) => name) ?? [],
    label: scene.netlist ? [] : scene.labels.map((label) => label.text),
    type: scene.types.map(({ name }, index) => (index === 0 ? "" : name)),
    cell: scene.cellNames,
  };
  const ranks: NameMatch[][] = [[], [], []];
  for (const kind of wanted ? (Object.keys(lists) as NameMatch["kind"][]) : []) {
    lists[kind].forEach((name, index) => {
      const at = name.toLowerCase().indexOf(wanted);
      const rank = at < 0 ? undefined : ranks[at > 0 ? 2 : name.length > wanted.length ? 1 : 0];
      if (rank && rank.length < most) rank.push({ kind, index, name });
    });
  }
  return ranks.flat().slice(0, most);
}
