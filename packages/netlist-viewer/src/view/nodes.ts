import { at, type NetId, type Netlist } from "@lateen/netlist";
import type { Bits, Circuit, InputPin, OutputPin, Part, Signal } from "../circuit/types";
import { describeNet, localName, wordLike } from "../text/expression";
import { clip, formatConstant, formatPart, valueLength, wordOfBits } from "../text/values";
import type { NodeInput, NodeOutput, Readout, SheetNode, SignalRef, Subject } from "./types";

const MAX_NAME = 44;
const MAX_CONSTANT = 20;

/** Turns the parts of one circuit into nodes, by wording their pins. */
export class NodeWriter {
  private readonly titles = new Map<Signal, string>();

  constructor(
    readonly netlist: Netlist,
    readonly circuit: Circuit,
    readonly prefix: string,
    private readonly clockWires: boolean,
  ) {}

  signalOf(pin: InputPin): Signal | undefined {
    return pin.feed.from && this.circuit.signals.get(pin.feed.from.net);
  }

  /** Whether a pin ends in a stub even when its driver is on the same sheet. */
  isStub(pin: InputPin): boolean {
    if (!this.signalOf(pin) || pin.role === "hold") return true;
    const isLine = pin.role === "clock" || pin.role === "reset";
    return isLine && !this.clockWires && pin.feed.alias !== undefined;
  }

  /** A signal's name; for one that has none, its expression, or else its number. */
  title(signal: Signal): string {
    let title = signal.name ?? this.titles.get(signal) ?? this.destination(signal);
    if (title === undefined) {
      const expression = describeNet(this.netlist, this.circuit.scope, signal.source);
      const number = `$${signal.source}`;
      const isWhole = expression.length <= MAX_NAME && !/…|switch\(/.test(expression);
      const shortened = `${number}: ${clip(expression, MAX_NAME - number.length - 14)}`;
      title = isWhole ? expression : (this.nextOf(signal) ?? shortened);
      this.titles.set(signal, title);
    }
    return clip(title, MAX_NAME);
  }

  /** `next(count)`, for the signal that a named register takes at every edge. */
  private nextOf(signal: Signal): string | undefined {
    const takesIt = ({ symbol, inputs: [data, ...others] }: Part): boolean =>
      symbol === "register" &&
      others.length === 1 &&
      data?.feed.from?.net === signal.source &&
      data.feed.from.width === signal.width;
    const output = signal.readers.find(takesIt)?.outputs[0];
    const name = output && this.circuit.signals.get(output.source)?.name;
    return name && `next(${name})`;
  }

  /** For a signal that only drives one pin of an instance or a memory, that pin. */
  private destination(signal: Signal): string | undefined {
    const [reader, another] = signal.readers;
    if (!reader || another || (reader.child === undefined && reader.memory === undefined))
      return undefined;
    const pin = reader.inputs.find(({ feed }) => feed.from?.net === signal.source);
    return pin && `${reader.text}.${pin.label}`;
  }

  /** `isWired` says which signals arrive by wire, and `isTagged` which are read by name. */
  node(
    part: Part,
    isWired: (signal: Signal) => boolean,
    isTagged: (signal: Signal) => boolean,
  ): SheetNode {
    return {
      id: this.prefix + part.key,
      symbol: part.symbol,
      text: clip(part.text, MAX_NAME),
      caption: part.caption && clip(part.caption, MAX_NAME),
      stateful: part.stateful,
      inputs: part.inputs.map((pin) => this.input(pin, part, isWired)),
      outputs: part.outputs.flatMap((pin) => this.output(pin, part, isTagged)),
      subject: this.subject(part),
    };
  }

  subject(part: Part): Subject {
    const [only, another] = part.outputs;
    const result =
      only && !another && part.child === undefined
        ? this.circuit.signals.get(only.source)
        : undefined;
    const cells = [...part.cells, ...part.inputs.flatMap((pin) => pin.feed.through)];
    const { child, memory, src } = part;
    return { scope: this.circuit.scope, cells, net: part.port ?? result?.net, child, memory, src };
  }

  ref({ source, net, width, aliases }: Signal): SignalRef {
    return { source, net, width, aliases };
  }

  readout(bits: Bits): Readout {
    return { ...bits, length: valueLength(wordOfBits(this.netlist, bits)) };
  }

  wholeReadout(signal: Signal): Readout {
    const width =
      signal.name === undefined ? signal.width : at(this.netlist.nets, signal.net).width;
    return this.readout({ net: signal.net, offset: 0, width });
  }

  private input(pin: InputPin, part: Part, isWired: (signal: Signal) => boolean): NodeInput {
    const { feed, role, inverted } = pin;
    const signal = this.signalOf(pin);
    const width = feed.from?.width ?? at(this.netlist.nets, feed.net).width;
    const common = { label: clip(pin.label, MAX_NAME), role, inverted, width };
    if (feed.constant !== undefined) {
      const text = formatConstant(feed.constant, wordLike(this.netlist, feed.net, pin.like));
      return { ...common, link: "constant", note: clip(text, MAX_CONSTANT) };
    }
    if (!signal || !feed.from) return { ...common, link: "constant", note: "undriven" };
    if (role === "hold") return { ...common, link: "hold", note: "hold", signal: this.ref(signal) };
    const extension = feed.signExtended ? " sext" : "";
    const alias = feed.alias && this.aliasText(feed.alias);
    const range = formatPart(this.netlist, this.bitsOf(signal, feed.from), signal.width);
    if (!this.isStub(pin) && isWired(signal)) {
      const isRenamed = feed.alias && feed.alias.net !== signal.net && feed.alias.net !== part.port;
      const isWholeAlias =
        feed.alias?.width === at(this.netlist.nets, feed.alias?.net ?? feed.net).width;
      const note = isRenamed && isWholeAlias && range ? `${alias} ${range}` : range;
      return { ...common, link: "wire", note: (note + extension).trim(), signal: this.ref(signal) };
    }
    const title = this.title(signal);
    const byAlias = alias !== undefined && feed.alias?.net !== part.port;
    const note = byAlias ? alias : (range && title.includes(" ") ? `(${title})` : title) + range;
    const isLine = role === "clock" || role === "reset";
    const readout = isLine
      ? undefined
      : this.readout(byAlias && feed.alias ? feed.alias : this.bitsOf(signal, feed.from));
    return {
      ...common,
      link: isLine ? "line" : "name",
      note: note + extension,
      signal: this.ref(signal),
      readout,
    };
  }

  private bitsOf(signal: Signal, from: Bits): Bits {
    return { ...from, net: signal.net };
  }

  private aliasText(alias: Bits): string {
    const range = formatPart(this.netlist, alias);
    return clip(localName(this.netlist, this.circuit.scope, alias.net), MAX_NAME) + range;
  }

  private output(pin: OutputPin, part: Part, isTagged: (signal: Signal) => boolean): NodeOutput[] {
    const signal = this.circuit.signals.get(pin.source);
    if (!signal) return [];
    // A port's flag and an instance's pin already say their own name.
    const isSaid =
      signal.net === pin.source && (part.port !== undefined || part.child !== undefined);
    const name =
      !isSaid && (signal.name !== undefined || isTagged(signal)) ? this.title(signal) : "";
    const label = clip(pin.label, MAX_NAME);
    return [
      {
        label,
        inverted: pin.inverted,
        signal: this.ref(signal),
        name,
        readout: this.wholeReadout(signal),
      },
    ];
  }

  /** A named net that is drawn without the part that drives it. */
  looseNet(net: NetId): SheetNode {
    const { width, src } = at(this.netlist.nets, net);
    const name = clip(localName(this.netlist, this.circuit.scope, net), MAX_NAME);
    const signal = { source: net, net, width, aliases: [] };
    return {
      id: `${this.prefix}net:${name}#${net}`,
      symbol: "terminal",
      text: "",
      inputs: [],
      outputs: [{ label: "", signal, name, readout: this.readout({ net, offset: 0, width }) }],
      subject: { scope: this.circuit.scope, cells: [], net, src },
    };
  }
}
