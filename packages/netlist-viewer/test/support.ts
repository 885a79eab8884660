import { findNet, type Netlist } from "@lateen/netlist";
import Elk from "elkjs/lib/elk.bundled.js";
import { SchematicRenderer, type Drawing, type ViewRequest } from "../src";

const elk = new Elk();

/** A renderer, and the number of layouts that it has asked ELK for. */
export function countingRenderer() {
  const counter = { layouts: 0 };
  const renderer = new SchematicRenderer((graph) => (counter.layouts++, elk.layout(graph)));
  return { renderer, counter };
}

export async function draw(netlist: Netlist, request: ViewRequest = {}): Promise<Drawing> {
  const picture = await countingRenderer().renderer.render(netlist, request);
  if (picture.kind !== "drawing") throw new Error("got a summary");
  return picture;
}

export function net(netlist: Netlist, path: string): number {
  const id = findNet(netlist, path);
  if (id === undefined) throw new Error(`no net ${path}`);
  return id;
}

/** Each symbol in one line, such as `register(D, EN, ~R→0=rst) -> count`, sorted. */
export function outline({ nodes }: Drawing): string[] {
  return nodes
    .map(({ node }) => {
      const pins = node.inputs.map(({ label, inverted, note, link }) => {
        const from = link === "wire" ? note : `=${note}`;
        return `${inverted ? "~" : ""}${label.trim()}${from}`;
      });
      const names = node.outputs.map((pin) => pin.name).filter(Boolean);
      const head = [node.symbol, node.text].filter(Boolean).join(" ");
      return (
        head +
        (pins.some(Boolean) ? `(${pins.join(", ")})` : "") +
        (names.length ? ` -> ${names}` : "")
      );
    })
    .sort();
}
