/** Reads extracted wires in the Standard Parasitic Exchange Format (IEEE 1481). */
import { portBitNames, type GateNetlist } from "@lateen/gates";
import { at, designError, type Diagnostic } from "@lateen/netlist";
import { PORT } from "../static/circuit";
import { SpefWords } from "./spef-words";
import type { RcWire, Resistor, Terminal, Wiring } from "./wiring";

const UNITS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  "*C_UNIT": { PF: 1, FF: 1e-3 },
  "*R_UNIT": { OHM: 1e-3, KOHM: 1 },
};

/** A net while it is read. */
class Net {
  readonly nodes = new Map<string, number>();
  readonly capacitances: number[] = [];
  readonly couplings: number[] = [];
  readonly resistors: Resistor[] = [];
  readonly terminals: Terminal[] = [];
  /** The netlist's wires that its pins are on. */
  readonly wires = new Set<number>();

  node(name: string): number {
    const known = this.nodes.get(name);
    if (known !== undefined) return known;
    this.nodes.set(name, this.nodes.size);
    this.couplings.push(0);
    return this.capacitances.push(0) - 1;
  }
}

class SpefReader {
  readonly wires: (RcWire | undefined)[];
  /** Nets and pins that the netlist lacks, or has joined otherwise. */
  readonly strangers: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly units = new Map<string, number>();
  private readonly gates: ReadonlyMap<string, number>;
  private readonly ports: ReadonlyMap<string, number>;
  private delimiter = ":";
  private divider = "/";
  private brackets = "[]";

  constructor(
    private readonly words: SpefWords,
    private readonly netlist: GateNetlist,
  ) {
    this.wires = netlist.wires.map(() => undefined);
    this.gates = new Map(netlist.gates.map(({ name }, gate) => [name, gate]));
    this.ports = new Map(
      netlist.ports.flatMap((port) =>
        portBitNames(port).map((name, bit) => [name, at(port.wires, bit)] as const),
      ),
    );
  }

  read(): void {
    const { words } = this;
    if (words.take() !== "*SPEF")
      throw words.error("this is not a SPEF file, which starts with *SPEF");
    while (words.next !== "") {
      const word = words.take();
      const scales = Object.hasOwn(UNITS, word) ? UNITS[word] : undefined;
      if (word === "*D_NET") this.readNet();
      else if (scales)
        this.units.set(word, words.number() * (scales[words.take().toUpperCase()] ?? NaN));
      else if (word === "*NAME_MAP")
        while (!words.isAtKeyword) this.names.set(words.take(), words.take());
      else if (word === "*DELIMITER") this.delimiter = words.take();
      else if (word === "*DIVIDER") this.divider = words.take();
      else if (word === "*BUS_DELIMITER")
        this.brackets = words.take() + (words.isAtKeyword ? "" : words.take());
      else if (word === "*R_NET")
        throw words.error("reduced nets are not supported", "Write detailed ones, *D_NET.");
      else if (/^"PIN_CAP\s+INPUT/.test(word))
        throw words.error(
          "these capacitances include the pins', which would count twice",
          "Write them with PIN_CAP NONE.",
        );
    }
  }

  private unit(name: string): number {
    const unit = this.units.get(name);
    if (unit) return unit;
    throw this.words.error(`the file gives no ${name} that is known before its nets`);
  }

  private readNet(): void {
    const { words } = this;
    const [name, total, net] = [words.name(), words.number(), new Net()];
    if (words.accept("*V")) words.take();
    if (words.accept("*CONN")) this.readConnections(net);
    if (words.accept("*CAP")) this.readCapacitors(net, name);
    else net.capacitances[net.node(name)] = total * this.unit("*C_UNIT");
    for (const section of ["*RES", "*INDUC"]) {
      if (!words.accept(section)) continue;
      while (!words.isAtKeyword) {
        words.take();
        const [from, to] = [net.node(words.name()), net.node(words.name())];
        const value = words.number() * this.unit("*R_UNIT");
        net.resistors.push({ from, to, resistance: section === "*RES" ? value : 0 });
      }
    }
    if (words.take() !== "*END")
      throw words.error(`the net ${this.plain(name)} has no *END`, "Is the file complete?");
    const [wire, other] = net.wires;
    if (wire === undefined) return;
    const { capacitances, couplings, resistors, terminals } = net;
    if (other !== undefined || this.wires[wire]) this.strangers.push(this.plain(name));
    else this.wires[wire] = { capacitances, couplings, resistors, terminals };
  }

  private readConnections(net: Net): void {
    const { words } = this;
    while (!["*CAP", "*RES", "*INDUC", "*END", "*D_NET", ""].includes(words.next)) {
      const kind = words.take();
      if (kind !== "*P" && kind !== "*I") continue;
      const name = words.name();
      const split = name.lastIndexOf(this.delimiter);
      const gate = kind === "*P" ? PORT : this.gates.get(this.plain(name.slice(0, split)));
      const pin = this.plain(kind === "*P" ? name : name.slice(split + 1));
      const [wire, node] = [gate === undefined ? gate : this.wireAt(gate, pin), net.node(name)];
      if (gate === undefined || wire === undefined) {
        this.strangers.push(kind === "*P" ? pin : `${this.plain(name.slice(0, split))}/${pin}`);
        continue;
      }
      // A bit of a macro's bus has no one wire here, and its net is known by its other pins.
      if (wire >= 0) net.wires.add(wire);
      net.terminals.push({ gate, pin, node });
    }
  }

  private wireAt(gate: number, pin: string): number | undefined {
    if (gate === PORT) return this.ports.get(pin);
    const { pins } = at(this.netlist.gates, gate);
    if (Object.hasOwn(pins, pin)) return pins[pin]?.[0];
    return Object.hasOwn(pins, pin.replace(/\[\d+\]$/, "")) ? -1 : undefined;
  }

  private readCapacitors(net: Net, name: string): void {
    const { words } = this;
    const unit = this.unit("*C_UNIT");
    while (!words.isAtKeyword) {
      words.take();
      const first = words.name();
      const second = words.isAtNumber ? undefined : words.name();
      const isOwn =
        second === undefined || net.nodes.has(first) || first.startsWith(name + this.delimiter);
      const node = net.node(isOwn ? first : second);
      const values = second === undefined ? net.capacitances : net.couplings;
      values[node] = at(values, node) + words.number() * unit;
    }
  }

  /** A name as the netlist has it. */
  private plain(written: string): string {
    const name = this.names.get(written) ?? written;
    const [open, close] = this.brackets;
    return name.replace(/\\([^])|[^\w]/g, (sign, escaped?: string) => {
      return (
        escaped ?? (sign === this.divider ? "/" : sign === open ? "[" : sign === close ? "]" : sign)
      );
    });
  }
}

/** Nets are known by their pins, so their names may differ from the netlist's. Throws where the file is wrong. */
export function readSpef(
  text: string,
  file: string,
  netlist: GateNetlist,
): { wiring: Wiring; warnings: Diagnostic[] } {
  const reader = new SpefReader(new SpefWords(text, file), netlist);
  reader.read();
  const { wires, strangers } = reader;
  const fix = "Use the netlist that layout wrote with it.";
  if (!wires.some(Boolean))
    throw designError({ code: "spef", message: `${file} has no wire of ${netlist.name}`, fix });
  const others =
    strangers.length > 1 ? ` and ${(strangers.length - 1).toLocaleString("en")} more` : "";
  const warnings = strangers.slice(0, 1).map((first): Diagnostic => {
    const message = `${file} has pins or nets that the netlist lacks or joins otherwise: ${first.slice(0, 200)}${others}`;
    return { severity: "warning", code: "spef", message, fix };
  });
  return { wiring: { wires }, warnings };
}
