import {
  DesignError,
  checkNetlist,
  formatDiagnostic,
  type Diagnostic,
  type MemoryId,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { Body } from "../language/body";
import { describeTested } from "../language/conditions";
import { BLUEPRINT, requireDesign, type Design } from "../language/design";
import { build } from "../language/instances";
import { Module } from "../language/module";
import type { Node } from "../language/node";
import { collectFindings, fail, type Findings } from "../language/report";
import { NODE, type Data } from "../language/value";
import { here } from "../source/site";
import { evaluateNode } from "./evaluate";
import { lowerDesign } from "./lower";

/** Some neighbouring bits of a net. */
export interface NetPiece {
  readonly net: NetId;
  readonly offset: number;
  readonly width: number;
}

/** A design as a netlist, with the way back from the language's values to its nets. */
export interface Elaboration<Ports = unknown> {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
  /** What the top's builder returned. */
  readonly ports: Ports;
  /** The net of a whole signal. */
  netOf(value: Data): NetId | undefined;
  /** The bits that make up a signal, slice, field or `cat`, least significant first. */
  piecesOf(value: Data): NetPiece[] | undefined;
  /** The bits of any expression over the design's signals, given the bits of each net. */
  evaluate(value: Data, readNet: (net: NetId) => bigint): bigint;
  /** The id of what `m.memory` returned. */
  memoryOf(memory: object): MemoryId | undefined;
}

function piecesOf(node: Node, nets: ReadonlyMap<Node, NetId>): NetPiece[] | undefined {
  if (node.width === 0) return [];
  const net = nets.get(node);
  if (net !== undefined) return [{ net, offset: 0, width: node.width }];
  const isWiring =
    node.kind === "slice" ||
    node.kind === "concat" ||
    (node.kind === "buf" && node.operands[0]?.width === node.width);
  const inner = isWiring ? node.operands.map((operand) => piecesOf(operand, nets)) : [undefined];
  if (!inner.every((pieces) => pieces !== undefined)) return undefined;
  let start = node.kind === "slice" ? -node.offset : 0;
  return inner.flat().flatMap((piece) => {
    const skipped = Math.max(0, -start);
    const width = Math.min(piece.width, node.width - start) - skipped;
    start += piece.width;
    return width > 0 ? [{ net: piece.net, offset: piece.offset + skipped, width }] : [];
  });
}

/** A component that is added many times would otherwise repeat each of its warnings. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((problem) => [formatDiagnostic(problem), problem])).values()];
}

/** What the text shows, and what the loader saw on any other line. */
function misusesIn({ valueSites, tested }: Findings): Diagnostic[] {
  const lineOf = ({ src }: Diagnostic): string => `${src?.file}:${src?.line}`;
  const written = [...valueSites].flatMap((site) => site.misuses?.() ?? []);
  const lines = new Set(written.map(lineOf));
  const seen = describeTested(tested, "building").filter((one) => !lines.has(lineOf(one)));
  return [...written, ...seen];
}

/** Builds and checks a design. Throws a `DesignError` if it has an error. */
export function elaborate<Ports>(
  design: Design<Ports>,
  {
    formal,
  }: { /** Include what `m.formal` describes. */ readonly formal?: boolean | undefined } = {},
): Elaboration<Ports> {
  const caller = here();
  const { name, [BLUEPRINT]: blueprint } = requireDesign(design, caller);
  const { definition } = blueprint;
  const top = new Body({
    name,
    naming: "given",
    module: name,
    definition,
    site: definition,
    formal,
  });
  const findings: Findings = { warnings: [], valueSites: new Set(), tested: new Set() };
  const ports = collectFindings(findings, () => build(top, design, new Module(top))) as Ports;
  const { builder, signalNets, memoryIds } = collectFindings(findings, () => lowerDesign(top));
  const netlist = builder.finish();

  const problems = distinct([
    ...misusesIn(findings),
    ...findings.warnings,
    ...checkNetlist(netlist),
  ]);
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);

  const leafNet = (leaf: Node): NetId =>
    signalNets.get(leaf) ??
    fail(leaf.site, {
      code: "foreign-signal",
      message: `this signal is not part of this instance of "${name}"`,
      fix: "use the ports that this simulation hands to its bench",
    });
  return {
    netlist,
    warnings: problems,
    ports,
    netOf: (value) => signalNets.get(value[NODE]),
    piecesOf: (value) => piecesOf(value[NODE], signalNets),
    evaluate: (value, readNet) => evaluateNode(value[NODE], (leaf) => readNet(leafNet(leaf))),
    memoryOf: (memory) => memoryIds.get(memory),
  };
}
