import { runLayoutFlow, type LayoutResult } from "@lateen/flow";
import { readGateVerilog, type GateNetlist } from "@lateen/gates";
import { FIRST_WIRE, buffersOf, readDef, sceneOfLayout, tileTemplate } from "@lateen/layout";
import type { Pdk, ProgressListener, SettingsLayer, Size } from "@lateen/layout";
import type { Netlist } from "@lateen/netlist";
import { Slacks, type TimingGoal } from "@lateen/timing";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "../yosys/load-progress";
import type { FinishedLayout, RunNews, StoredTechnology } from "./messages";
import { pdkOf } from "./technology/load";

interface RunRequest {
  readonly design: Netlist | GateNetlist;
  readonly technology: StoredTechnology | undefined;
  readonly goal: TimingGoal;
  readonly flatten: boolean;
  readonly settings: readonly SettingsLayer[];
  readonly dieUm: Size | undefined;
  readonly tile: string | undefined;
  readonly template: { readonly file: string; readonly text: string } | undefined;
  readonly news: MessagePort;
}

interface Mapped {
  readonly gates: GateNetlist;
  readonly technology: StoredTechnology | undefined;
}

const PATH_COUNT = 20;
const NEWS_EVERY_MS = 80;
/** The run works this many times as long between frames as a frame took to make. */
const WORK_PER_FRAME = 8;

/** Passes on the flow's progress, with a picture whenever that costs the run little. */
function newsSender(port: MessagePort, { library }: Pdk): ProgressListener {
  let [lastStep, nextNews, nextFrame] = ["", 0, 0];
  return ({ step, fraction, detail, snapshot }) => {
    const start = performance.now();
    if (step === lastStep && start < nextNews) return;
    const layout = start >= nextFrame ? snapshot?.() : undefined;
    const frame = layout && sceneOfLayout(layout, { library, isFrame: true }).scene;
    port.postMessage(
      { step, fraction, detail, frame } satisfies RunNews,
      frame ? buffersOf(frame) : [],
    );
    const end = performance.now();
    [lastStep, nextNews] = [step, end + NEWS_EVERY_MS];
    if (frame) nextFrame = end + (end - start) * WORK_PER_FRAME;
  };
}

function finished(result: LayoutResult, pdk: Pdk): FinishedLayout {
  const { layout, gates, gateInstances, timer, wiring, timing, check } = result;
  const { scene, cellOfInstance } = sceneOfLayout(layout, pdk);
  const cellOfGate = Int32Array.from(gateInstances, (instance) => cellOfInstance[instance] ?? -1);
  const slacks = new Slacks(timer);
  const cellSlacks = new Float32Array(scene.roles.length).fill(Infinity);
  gates.gates.forEach(({ pins }, gate) => {
    const ofPins = Object.keys(pins).map((pin) => slacks.ofPin(gate, pin, "setup"));
    cellSlacks[cellOfGate[gate] ?? -1] = Math.min(...ofPins);
  });
  const byNet = (measure: (wire: number) => number): Float32Array =>
    Float32Array.from(layout.nets, (_, net) => measure(net + FIRST_WIRE));
  const files = Object.entries(result.files).map(([name, content]) => [
    name,
    new Blob([content as BlobPart]),
  ]);
  const { problems, warnings, isDone, congestion, summary } = result;
  const forTimer = wiring.wires.map((wire) =>
    wire && "resistors" in wire ? { ...wire, neighbours: undefined } : wire,
  );
  return {
    scene,
    gates,
    wiring: { ...wiring, wires: forTimer },
    timing,
    check,
    problems,
    warnings,
    isDone,
    congestion,
    summary,
    cellOfGate,
    cellSlacks,
    netSlacks: byNet((wire) => slacks.ofWire(wire, "setup")),
    netLoads: byNet((wire) => slacks.loadOf(wire)),
    files: Object.fromEntries(files),
  };
}

const handlers = {
  /** Gives nothing unless the Verilog is a netlist of the technology's cells. */
  readGates(request: {
    files: Record<string, string>;
    top: string | undefined;
    technology: StoredTechnology | undefined;
  }) {
    return readGateVerilog(request.files, pdkOf(request.technology).library, request.top);
  },

  async compare(
    {
      design,
      gates,
      technology,
      timeoutSeconds,
    }: Mapped & Pick<RunRequest, "design"> & { timeoutSeconds: number },
    context: CallContext,
  ) {
    const { describeEquivalence, designOfGates, proveGates } = await import("@lateen/formal");
    const { library } = pdkOf(technology);
    const source = "gates" in design ? designOfGates(design, library) : design;
    const proof = await proveGates(
      source,
      gates,
      library,
      { timeoutSeconds },
      { onLoad: loadReporter(context) },
    );
    return { status: proof.status, note: describeEquivalence(proof) };
  },

  /** A bench's design with its outputs coming from the gates, if it is the one that they were made from. */
  async onGates({
    design,
    source,
    gates,
    technology,
  }: Mapped & { design: Netlist; source: Netlist }) {
    const [{ toRtlil }, { designOnGates }] = await Promise.all([
      import("@lateen/hdl-core"),
      import("@lateen/yosys"),
    ]);
    const [own, laidOut] = [design, source].map((one) =>
      toRtlil(one, { checks: false, sourceLocations: false }),
    );
    return own === laidOut ? designOnGates(design, gates, pdkOf(technology).library) : undefined;
  },

  async run(
    { technology, dieUm, tile, template, news, ...request }: RunRequest,
    context: CallContext,
  ): Promise<FinishedLayout> {
    const pdk = pdkOf(technology);
    const own = template && readDef(template.text, template.file, pdk.technology);
    const floorplan = { dieUm, template: tile ? tileTemplate(tile, pdk.technology) : own };
    const result = await runLayoutFlow(
      { ...request, pdk, floorplan, paths: PATH_COUNT },
      { onLoad: loadReporter(context), onProgress: newsSender(news, pdk) },
    );
    const answer = finished(result, pdk);
    context.transfer(...buffersOf(answer.scene));
    return answer;
  },
};

export type LayoutCalls = typeof handlers;
keepFetchesOffline();
serveWorker(handlers);
