import type { Part, Signal } from "../circuit/types";
import { groupTitle, isFeedback } from "./blocks";
import { groupParts, type Group } from "./groups";
import type { Card, Section, SheetNode } from "./types";
import type { NodeWriter } from "./nodes";

/** Fewer cards than this with one prefix do not make a section. */
const MIN_FAMILY = 3;

/** `mem` for `mem_addr`, `memAddr` and `mem.addr`. */
function family(name: string): string | undefined {
  return /^([A-Za-z][a-z]*|[A-Z]+)(?=[_.[A-Z0-9])/.exec(name)?.[1];
}

/** A card for each group, in sections by the first word of their names. */
export function cardSections(
  writer: NodeWriter,
  parts: readonly Part[],
  nodeOf: (
    part: Part,
    isWired: (signal: Signal) => boolean,
    isTagged: (signal: Signal) => boolean,
  ) => SheetNode,
): Section[] {
  const groups = groupParts(
    writer.circuit,
    parts.filter((part) => part.port === undefined),
  );
  const groupOf = new Map(
    groups.flatMap((group) => group.members.map((part) => [part, group] as const)),
  );
  const loosePorts: Part[] = [];
  for (const port of parts.filter((part) => part.symbol === "output")) {
    const driver = port.inputs[0] && writer.signalOf(port.inputs[0])?.driver;
    const group = driver && groupOf.get(driver);
    (group?.members ?? loosePorts).push(port);
  }

  const card = (title: string, key: string, members: readonly Part[]): Card => {
    const inside = new Set(members);
    const isTagged = (signal: Signal): boolean =>
      signal.readers.some((reader) => !inside.has(reader));
    const nodes = members.map((part) =>
      nodeOf(
        part,
        (signal) => inside.has(signal.driver) && (part.symbol === "output" || !isFeedback(signal)),
        isTagged,
      ),
    );
    return { title, sheet: { id: `${writer.prefix}card:${key}`, nodes } };
  };
  const nameOf = ({ root }: Group): string | undefined => {
    if (root.child !== undefined || root.memory !== undefined) return root.text;
    return root.outputs[0] && writer.circuit.signals.get(root.outputs[0].source)?.name;
  };
  const familySizes = new Map<string | undefined, number>();
  for (const group of groups) {
    const prefix = family(nameOf(group) ?? "");
    familySizes.set(prefix, (familySizes.get(prefix) ?? 0) + 1);
  }
  const sectionOf = (group: Group): string => {
    const { root } = group;
    if (root.child !== undefined) return "Instances";
    const name = nameOf(group);
    const prefix = family(name ?? "");
    if (prefix !== undefined && (familySizes.get(prefix) ?? 0) >= MIN_FAMILY) return `${prefix}…`;
    if (root.stateful) return "Registers and memories";
    if (root.outputs.length === 0) return "Checks and prints";
    return name === undefined ? "Shared terms" : "Signals";
  };

  const sections = new Map<string, Card[]>();
  const file = (title: string, entry: Card): void => {
    const cards = sections.get(title) ?? [];
    cards.push(entry);
    sections.set(title, cards);
  };
  const inputs = parts.filter((part) => part.symbol === "input");
  if (inputs.length > 0) file("Ports", card("inputs", "inputs", inputs));
  if (loosePorts.length > 0) file("Ports", card("other outputs", "outputs", loosePorts));
  for (const group of groups)
    file(sectionOf(group), card(groupTitle(writer, group), group.root.key, group.members));
  return Array.from(sections, ([title, cards]) => ({ title, cards }));
}
