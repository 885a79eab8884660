import type { Part, Signal } from "../circuit/types";
import type { Group } from "./groups";
import type { NodeWriter } from "./nodes";
import type { NodeInput, SheetNode } from "./types";

export function groupTitle(writer: NodeWriter, { root }: Group): string {
  const signal = root.outputs[0] && writer.circuit.signals.get(root.outputs[0].source);
  const isTitled = root.port !== undefined || ["instance", "memory", "box"].includes(root.symbol);
  return signal && !isTitled ? writer.title(signal) : root.text;
}

/** Within a group, a named register's output goes back to its own logic by name. */
export function isFeedback(signal: Signal): boolean {
  return signal.driver.stateful === true && signal.name !== undefined;
}

/** A group as one box, whose pins are the signals that its logic reads from outside. */
export function blockNode(
  writer: NodeWriter,
  group: Group,
  isOpen: (id: string) => boolean,
  isWired: (signal: Signal) => boolean,
): SheetNode {
  const { root, members } = group;
  const id = `${writer.prefix}block:${root.key}`;
  const inside = new Set<Part>(members);
  const outside = new Set<Signal>();
  for (const pin of members.toReversed().flatMap((part) => part.inputs)) {
    const signal = writer.signalOf(pin);
    if (signal && !writer.isStub(pin) && !inside.has(signal.driver)) outside.add(signal);
  }
  const open = isOpen(id);
  const arriving = [...outside]
    .filter((signal) => !open || isWired(signal))
    .sort((a, b) => Number(isWired(b)) - Number(isWired(a)));
  const inputs = arriving.map((signal): NodeInput => {
    const common = { signal: writer.ref(signal), width: signal.width };
    const title = writer.title(signal);
    if (!isWired(signal)) {
      return {
        ...common,
        label: "",
        link: "name",
        note: title,
        readout: writer.wholeReadout(signal),
      };
    }
    const label = open ? "" : title;
    return {
      ...common,
      label,
      link: "wire",
      note: "",
      terminal: `${id}/in:${signal.driver.key}:${title}`,
    };
  });
  const rootNode = writer.node(
    root,
    () => true,
    () => false,
  );
  const outputs = rootNode.outputs.map((pin, index) => ({
    ...pin,
    inverted: false,
    label: root.symbol === "memory" ? pin.label : "",
    name: root.symbol === "memory" ? pin.name : "",
    terminal: `${id}/out:${index}`,
  }));
  const subject = {
    ...rootNode.subject,
    cells: open ? [] : members.flatMap((part) => writer.subject(part).cells),
  };
  const kind =
    root.symbol === "register" ? (root.caption ?? "register") : (root.caption ?? "logic");
  const text = groupTitle(writer, group);
  const caption = `${kind}, ${members.length} parts`;
  const block = {
    id,
    symbol: "block",
    text,
    caption,
    inputs,
    outputs,
    stateful: root.stateful,
    subject,
  } as const;
  if (!open) return { ...block, fold: "closed" };

  const isWiredInside = (signal: Signal): boolean =>
    inside.has(signal.driver) ? !isFeedback(signal) : isWired(signal);
  const terminal = { symbol: "terminal", text: "", subject: { ...subject, cells: [] } } as const;
  const nodes: SheetNode[] = [
    ...arriving.map((signal, index) => ({
      ...terminal,
      id: `${inputs[index]?.terminal}`,
      subject: { scope: subject.scope, cells: [], net: signal.net },
      inputs: [],
      outputs: [
        {
          label: "",
          signal: writer.ref(signal),
          name: signal.name === undefined ? "" : writer.title(signal),
        },
      ],
    })),
    ...members.map((part) => writer.node(part, isWiredInside, () => false)),
    ...outputs.map(({ signal, terminal: terminalId }) => ({
      ...terminal,
      id: terminalId,
      inputs: [{ label: "", link: "wire", note: "", signal, width: signal.width } as const],
      outputs: [],
    })),
  ];
  return { ...block, fold: "open", inner: { id, nodes } };
}
