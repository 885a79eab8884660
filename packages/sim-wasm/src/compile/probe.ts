import { at, type NetId } from "@lateen/netlist";
import { storageBytes, type Probe, type Slot } from "./abi";
import { Arena } from "./arena";
import type { Circuit } from "./circuit/circuit";
import type { Layout } from "./circuit/layout";
import { Graph } from "./ir/graph";
import type { Write } from "./ir/node";
import { Lowering } from "./lower/lower";
import { limbs } from "./lower/word";
import type { Enabled } from "./optimisations";
import { writeWord } from "./plan/context";
import { generate } from "./schedule/generate";
import { encodeModule } from "./wasm/module";

export function compileProbe(
  { circuit, layout, enabled }: { circuit: Circuit; layout: Layout; enabled: Enabled },
  nets: readonly NetId[],
  base: number,
): Probe {
  const g = new Graph(enabled);
  const arena = new Arena(base);
  const lowered = new Lowering(
    g,
    circuit,
    layout,
    nets.map((net) => [net, Infinity]),
  );
  const writes: Write[] = [];
  const slotsByValue = new Map<string, Slot>();
  const slots = new Array<Slot>(nets.length);
  // The largest first, which leaves no padding for a tracer to compare.
  const wanted = nets
    .map((net, index) => ({ net, index, width: at(circuit.nets, net).width }))
    .sort((a, b) => storageBytes(b.width) - storageBytes(a.width));
  for (const { net, index, width } of wanted) {
    const word = lowered.word(net);
    const key = `${width} ${limbs(g, word)
      .map(({ id }) => id)
      .join()}`;
    let slot = slotsByValue.get(key);
    if (!slot) {
      slot = arena.slot(width);
      slotsByValue.set(key, slot);
      writes.push(...writeWord(g, slot, word));
    }
    slots[index] = slot;
  }
  const valueBytes = arena.seal();
  const observe = { name: "observe", body: generate(g, arena, "probe", writes) };
  const wasm = encodeModule([observe], ["multiply", "divide"], arena.segments);
  return { wasm, slots, valueBytes, totalBytes: arena.seal() };
}
