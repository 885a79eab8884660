import { toRtlil } from "@lateen/hdl-core";
import { textFiles } from "@lateen/project";
import type { ConsoleState, YosysFiles } from "@lateen/yosys";
import { create } from "zustand";
import { isCancellation } from "../../rpc";
import { useDesign } from "../../stores/design";
import { runJob } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { errorMessage } from "../../ui";
import { showNetlist } from "../schematic/api";
import { callYosys } from "./client";

export interface LogLine {
  readonly kind: "command" | "output" | "warning" | "error" | "note";
  readonly text: string;
}

interface ConsoleStore {
  readonly lines: readonly LogLine[];
  /** The lines typed so far, the latest last. */
  readonly history: readonly string[];
  readonly design: ConsoleState | undefined;
  /** What Yosys has written. Later commands can read it, but it is no part of the project. */
  readonly outputs: Readonly<Record<string, Uint8Array>>;
  /** Set while a command runs. */
  readonly running: AbortController | undefined;
}

const FRESH = { lines: [], design: undefined, outputs: {}, running: undefined };
const MOST_LINES = 50_000;
const MOST_HISTORY = 200;

/** Under this name Yosys finds the design that the page has built, in whichever language. */
const BUILT_DESIGN = "lateen.il";
export const READ_DESIGN = `design -reset; read_rtlil ${BUILT_DESIGN}; hierarchy -auto-top`;

export const useConsole = create<ConsoleStore>(() => ({ ...FRESH, history: [] }));

useProject.subscribe(({ id }, before) => {
  if (id === before.id) return;
  useConsole.getState().running?.abort();
  useConsole.setState(FRESH);
});

function append(added: readonly LogLine[]): void {
  useConsole.setState(({ lines }) => ({ lines: [...lines, ...added].slice(-MOST_LINES) }));
}

function logLines(log: string): LogLine[] {
  return log
    .replace(/\n$/, "")
    .split("\n")
    .map((text) => ({
      kind: /(^|: )ERROR: /.test(text)
        ? "error"
        : /(^|: )Warning: /.test(text)
          ? "warning"
          : "output",
      text,
    }));
}

function visibleFiles(line: string): YosysFiles {
  const contents = useProject.getState().project.files;
  const files = textFiles(contents);
  const { topNetlist } = useDesign.getState();
  const scripts = Object.entries(files).filter(([path]) => path.endsWith(".ys"));
  const isWanted = [line, ...scripts.map(([, text]) => text)].some((text) =>
    text.includes(BUILT_DESIGN),
  );
  const built: YosysFiles = isWanted && topNetlist ? { [BUILT_DESIGN]: toRtlil(topNetlist) } : {};
  return { ...built, ...contents, ...files, ...useConsole.getState().outputs };
}

export async function submit(line: string): Promise<void> {
  const { running, history, design } = useConsole.getState();
  if (running || line.trim() === "") return;
  const controller = new AbortController();
  const project = useProject.getState().id;
  const earlier = history.filter((past) => past !== line);
  useConsole.setState({ running: controller, history: [...earlier, line].slice(-MOST_HISTORY) });
  append([{ kind: "command", text: line }]);
  try {
    const request = { line, state: design, files: visibleFiles(line) };
    const result = await runJob(
      "Running Yosys",
      (job) =>
        callYosys("console", request, {
          signal: job.signal,
          onProgress: (progress) =>
            typeof progress.data === "string"
              ? append(logLines(progress.data))
              : job.onProgress(progress),
        }),
      controller.signal,
    );
    useConsole.setState(({ outputs }) => ({
      design: result.state,
      outputs: { ...outputs, ...result.written },
    }));
    if (!result.ok && design) append([{ kind: "note", text: "The design is as it was before." }]);
    if (result.shown) {
      const { netlist, selection } = result.shown;
      const steps = useConsole.getState().lines.filter(({ kind }) => kind === "command");
      const after = steps
        .flatMap(({ text }) => text.split(/;\s*/))
        .findLast((c) => !/^(show|stat|ls|help|$)/.test(c));
      showNetlist(`Yosys, after ${after ?? "show"}`, netlist, { select: selection });
    }
  } catch (error) {
    if (project !== useProject.getState().id) return;
    const stopped: LogLine = { kind: "note", text: "Stopped. The design is as it was before." };
    append(isCancellation(error) ? [stopped] : logLines(`ERROR: ${errorMessage(error)}`));
  } finally {
    if (useConsole.getState().running === controller) useConsole.setState({ running: undefined });
  }
}

export function submitScript(path: string): Promise<void> {
  return submit(`design -reset; script ${/[\s;#]/.test(path) ? `"${path}"` : path}`);
}

export function discardOutput(path: string): void {
  useConsole.setState(({ outputs }) => ({
    outputs: Object.fromEntries(Object.entries(outputs).filter(([other]) => other !== path)),
  }));
}
