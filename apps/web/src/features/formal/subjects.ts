// From what a proof is about to its netlist.
import { subjectSchema, type ProofSubject } from "@lateen/formal";
import type { Netlist } from "@lateen/netlist";
import { textFiles, type TopChoice } from "@lateen/project";
import { Sandbox } from "../../sandbox/sandbox";
import type { JobContext } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { queuedWorker } from "../yosys/client";
import type { FormalCalls } from "./formal.worker";
import type { Target } from "./settings";
import { useFormal } from "./store";

/** A worker of its own, so that a long proof holds up neither the build nor the console. */
export const callFormal = queuedWorker<FormalCalls>(
  () => new Worker(new URL("./formal.worker.ts", import.meta.url), { type: "module" }),
);

/** For what takes a moment, and must not wait for a proof. */
export const callQuick = queuedWorker<FormalCalls>(
  () => new Worker(new URL("./formal.worker.ts", import.meta.url), { type: "module" }),
);

let idle: { sandbox: Sandbox; project: string } | undefined;

/** Builds a design of the project. Each build under way has a sandbox, which cancelling ends. */
export async function loadDesign(
  choice: TopChoice,
  formal: boolean,
  signal: AbortSignal,
): Promise<ProofSubject> {
  signal.throwIfAborted();
  const { id, project } = useProject.getState();
  if (idle?.project !== id) idle?.sandbox.end();
  const sandbox = idle && !idle.sandbox.ended ? idle.sandbox : new Sandbox(() => {});
  idle = undefined;
  const end = (): void => sandbox.end();
  signal.addEventListener("abort", end);
  const { files } = project;
  const isTop = choice.file === undefined;
  // The project's parameters are those of its top.
  const verilog = isTop ? project.verilog : { ...project.verilog, parameters: {} };
  try {
    const sources = { files, verilog, top: isTop ? { ...project.top, ...choice } : choice };
    return await sandbox.call("formal.load", { sources, formal }, subjectSchema);
  } finally {
    signal.removeEventListener("abort", end);
    keep(sandbox, id);
  }
}

function keep(sandbox: Sandbox, project: string): void {
  idle?.sandbox.end();
  idle = { sandbox, project };
}

export interface LoadedPair {
  readonly first: Netlist;
  readonly second: Netlist;
  readonly options: { readonly afterReset: boolean; readonly fromReset?: boolean };
  /** Absent for gates, which no bench can name. */
  readonly design: ProofSubject["design"] | undefined;
}

export async function loadPair(
  target: Extract<Target, { kind: "pair" }>,
  job: JobContext,
): Promise<LoadedPair> {
  const options = { afterReset: target.afterReset };
  if (target.second === "synthesis") {
    const { netlist: first } = await loadDesign({}, false, job.signal);
    job.onProgress({ message: "Synthesising" });
    const second = await (await import("../timing/actions")).mappedDesign(first, job.signal);
    return { first, second, options, design: undefined };
  }
  if (target.second === "netlist") {
    const { netlistFile } = useFormal.getState();
    if (!netlistFile) throw new Error("Choose the file of the netlist first.");
    const { netlist: first } = await loadDesign({}, false, job.signal);
    job.onProgress({ message: `Reading ${netlistFile.name}` });
    const { netlistAsDesign } = await import("../timing/actions");
    const second = await netlistAsDesign(first, netlistFile, job);
    return { first, second, options: { ...options, fromReset: true }, design: undefined };
  }
  if (target.second === "passes") {
    const { netlist: first } = await loadDesign({ passes: [] }, false, job.signal);
    const { netlist: second } = await loadDesign({}, false, job.signal);
    return { first, second, options, design: undefined };
  }
  const { netlist: first } = await loadDesign(target.first, false, job.signal);
  const { netlist: second, design } = await loadDesign(target.second, false, job.signal);
  return { first, second, options, design };
}

/** The netlist that a target's properties and traces belong to. */
export async function loadTarget(target: Target, job: JobContext): Promise<Netlist> {
  if (target.kind === "top") return (await loadDesign({}, true, job.signal)).netlist;
  if (target.kind === "pair")
    return (await callQuick("buildMiter", await loadPair(target, job), job)).netlist;
  const files = textFiles(useProject.getState().project.files);
  return (await callQuick("buildSby", { ...target, files }, job)).netlist;
}
