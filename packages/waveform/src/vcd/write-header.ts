import { at } from "@lateen/netlist";
import type { Probe, SignalTree, Timescale } from "../trace/types";
import { VcdNames } from "./names";

export interface VcdDeclarations {
  readonly tree: SignalTree;
  /** The signals and memory rows to declare. Changes name them by their index in this list. */
  readonly probes: readonly Probe[];
  /** For a probe that always equals an earlier one, that one's index. Give it no changes. */
  readonly aliasOf?: ((index: number) => number | undefined) | undefined;
  readonly timescale: Timescale | undefined;
}

const VARIABLE_TYPES = { bits: "wire", real: "real", text: "string", event: "event" };

/** A VCD file up to its first timestamp, and each probe's identifier code. */
export function vcdHeader({ tree, probes, aliasOf, timescale }: VcdDeclarations): {
  bytes: Uint8Array<ArrayBuffer>;
  codes: string[];
} {
  const codes: string[] = [];
  let issued = 0;
  for (const index of probes.keys()) {
    const original = aliasOf?.(index);
    codes.push(original === undefined ? identifierCode(issued++) : at(codes, original));
  }
  let text = "$version Lateen $end\n";
  if (timescale) text += `$timescale ${timescale.magnitude} ${timescale.unit} $end\n`;
  const names = new VcdNames(tree);
  const variables = probes.map((probe, index) => ({ probe, index, chain: names.scopesOf(probe) }));
  let open: number[] = [];
  for (const { probe, index, chain } of variables.sort((a, b) => compareChains(a.chain, b.chain))) {
    let shared = 0;
    while (shared < open.length && open[shared] === chain[shared]) shared++;
    text += "$upscope $end\n".repeat(open.length - shared);
    for (const scope of chain.slice(shared)) text += `$scope module ${names.scopes[scope]} $end\n`;
    open = chain;
    const { kind, width } = at(tree.signals, probe.signal);
    const name = `${names.variable(probe)} ${names.range(probe)}`.trimEnd();
    text += `$var ${VARIABLE_TYPES[kind]} ${width} ${codes[index]} ${name} $end\n`;
  }
  text += `${"$upscope $end\n".repeat(open.length)}$enddefinitions $end\n`;
  return { bytes: new TextEncoder().encode(text), codes };
}

function compareChains(a: number[], b: number[]): number {
  const differs = a.findIndex((scope, depth) => scope !== b[depth]);
  return differs < 0 ? a.length - b.length : (a[differs] ?? 0) - (b[differs] ?? -1);
}

/** Counts in the printable characters, less `$`, so that no code spells a keyword. */
function identifierCode(number: number): string {
  let code = "";
  for (let rest = number; rest >= 0; rest = Math.floor(rest / 93) - 1) {
    const digit = 33 + (rest % 93);
    code += String.fromCharCode(digit < 36 ? digit : digit + 1);
  }
  return code;
}
