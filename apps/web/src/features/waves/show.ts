// What other features call to put something in the waveforms. It loads the viewer on demand.
import { memoryPath, netPath } from "@lateen/netlist";
import { useDesign } from "../../stores/design";
import { showPanel } from "../../stores/layout";
import { setCursor, useSelection } from "../../stores/selection";
import { useVerilogBench } from "../../stores/verilog-bench";
import { pickFiles } from "../../ui";
import { setOpened, useOpened, type OpenedTrace } from "./opened";

function showSimulation(): void {
  useOpened.setState({ inFront: false });
  showPanel("waves");
}

/** Selects signals of the simulation, by paths such as `cpu.regs[3]`, listing them if need be. */
export async function showSignals(paths: readonly string[]): Promise<void> {
  showSimulation();
  const prefix = useVerilogBench.getState().run?.prefix ?? "";
  (await import("./list")).revealPaths(paths.map((path) => prefix + path));
}

export async function showSelection(): Promise<void> {
  const { netlist } = useDesign.getState();
  const { net, memory } = useSelection.getState();
  if (netlist && net !== undefined) await showSignals([netPath(netlist, net)]);
  else if (netlist && memory !== undefined) await showSignals([memoryPath(netlist, memory)]);
}

/** Puts the cursor at a time of the simulation, in femtoseconds, and brings it into view. */
export async function showMoment(time: bigint): Promise<void> {
  showSimulation();
  setCursor(time);
  (await import("./navigate")).goTo(time);
}

/** Shows a finished trace in place of any that was open, with the cursor at `time` if given. */
export async function showTrace(trace: OpenedTrace, time?: bigint): Promise<void> {
  setOpened(trace);
  showPanel("waves");
  if (time !== undefined) (await import("./navigate")).goTo(time);
}

/** Reads a VCD file, gzipped or not, and shows it. */
export async function openWaveFile(file: File): Promise<void> {
  showPanel("waves");
  await showTrace(await (await import("./files")).readWaveFile(file));
}

export async function chooseWaveFile(): Promise<void> {
  const [file] = await pickFiles({ accept: ".vcd,.gz" });
  if (file) await openWaveFile(file);
}

/** Zooms out to the whole trace. */
export async function showAll(): Promise<void> {
  (await import("./navigate")).fitAll();
}
