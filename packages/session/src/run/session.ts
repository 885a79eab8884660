import { DesignError, designError, type Diagnostic, type Netlist } from "@lateen/netlist";
import {
  Simulator,
  formatTime,
  runTest,
  type History,
  type SimulatorOptions,
  type TestHost,
  type TestResult,
} from "@lateen/sim-wasm";
import type { TraceRequest, TraceWindow } from "@lateen/waveform";
import { findBenches, runWithWarnings, testHost } from "../design/benches";
import { VerilogBenches, mayHaveVerilogBench, type EventEngine } from "../design/verilog-benches";
import { Workspace, type LoadedDesign, type WorkspaceOptions } from "../design/workspace";
import { diagnose } from "../loader/diagnose";
import { projectFiles } from "../loader/files";
import { RESET_CHECK, VERILOG_BENCH } from "./bench-protocol";
import { LiveRun } from "./live-run";
import type { Output } from "./output";
import type { BenchId, BuildRequest, BuildResult, RunState, Sources, TestEvent } from "./protocol";
import { VerilogRun, testVerilog } from "./verilog-run";

export interface SessionHost extends Pick<WorkspaceOptions, "modules" | "importHdl"> {
  write(output: Output): void;
  /** Called only for a project with a Verilog bench. Without it, those are not run. */
  readonly loadEventEngine?: (() => Promise<EventEngine>) | undefined;
  /** A design with its gates in place, for `runTestsOnGates`. */
  readonly toGates?: TestHost["substitute"];
}

export interface SubjectRequest {
  /** What the feature's `sessionSettings` gave in the page. */
  readonly settings: unknown;
  readonly workspace: Workspace;
  readonly design: LoadedDesign;
  /** Pass these on to the simulator, so that what it prints reaches the console. */
  readonly options: SimulatorOptions;
}

/** A run that is over, such as a bench's. */
export type FinishedRun = Pick<
  TestResult,
  "history" | "time" | "period" | "phase" | "failedAt" | "diagnostics"
>;

/** A feature's own part of the session. It runs beside the user's code, in the sandbox. */
export interface SessionExtension {
  /** The id of its feature. The page calls `NAME.CALL`. */
  readonly name: string;
  /** Gives something to simulate in place of the top design, such as that design in a harness. */
  subject?(request: SubjectRequest): Promise<Simulator | undefined>;
  /** Gives the run that a `BenchId` with this extension's name stands for, unless it is gone. */
  finishedRun?(request: Omit<SubjectRequest, "design">): Promise<FinishedRun | undefined>;
  /** A call that changes the run answers with `session.state()`, for the page's `driveRun`. */
  readonly calls?: Readonly<Record<string, (request: never, session: Session) => unknown>>;
}

/** What is being looked at: a run that can be driven, or the finished run of a bench. */
type Subject =
  | { readonly live: LiveRun }
  | { readonly verilog: VerilogRun }
  | { readonly history: History; readonly state: Omit<RunState, "run"> };

type Past = Pick<History, "revision"> & {
  read(request: TraceRequest): TraceWindow | Promise<TraceWindow>;
};

/** One project's design and its simulation. A build that fails leaves the last good one in place. */
export class Session {
  private readonly host: SessionHost;
  private readonly extensions: readonly SessionExtension[];
  private subject: Subject | undefined;
  private published = { run: 0, history: undefined as Past | undefined, revision: 0 };

  constructor(host: SessionHost, extensions: readonly SessionExtension[] = []) {
    this.host = host;
    this.extensions = extensions;
  }

  /** The run that the user drives. Throws if there is none. */
  get live(): LiveRun {
    if (this.subject && "live" in this.subject) return this.subject.live;
    throw designError({ code: "no-run", message: "No design is running." });
  }

  /** The Verilog bench on show. Throws if there is none. */
  get verilog(): VerilogRun {
    if (this.subject && "verilog" in this.subject) return this.subject.verilog;
    throw designError({ code: "no-run", message: "No Verilog bench is running." });
  }

  async build(request: BuildRequest): Promise<BuildResult> {
    const workspace = this.open(request.sources);
    const diagnostics: Diagnostic[] = [];
    const noting = async <T>(work: () => Promise<T>): Promise<T | undefined> => {
      try {
        return await work();
      } catch (error) {
        diagnostics.push(...diagnose(error));
        return undefined;
      }
    };

    const design = await noting(() => workspace.design(request.sources.top));
    diagnostics.push(...(design?.warnings ?? []));
    const top = design?.netlist;
    const passes = design?.passes as BuildResult["passes"];
    const result = (netlist: Netlist | undefined): BuildResult => {
      const subject = netlist === top ? undefined : netlist;
      return { diagnostics, top, passes, subject, state: this.subject && this.state() };
    };

    const { bench } = request;
    if (bench?.extension === VERILOG_BENCH || bench?.extension === RESET_CHECK) {
      const shown = await noting(() => this.showVerilog(workspace, bench, request.sources));
      if (!shown && this.subject && !("live" in this.subject)) return { diagnostics };
      if (shown && shown !== "gone")
        return { ...result(top), bench: bench.name, benchTree: shown.run.tree };
    } else if (bench) {
      const history = await noting(() => this.showBench(workspace, bench, request));
      // A bench on show stays while it is being mended. One that never ran gives way to the top.
      if (!history && this.subject && !("live" in this.subject)) return { diagnostics };
      if (history && history !== "gone") return { ...result(history.netlist), bench: bench.name };
    }
    if (!design) return { diagnostics };
    const live = await noting(() => this.startRun(workspace, design, request));
    this.subject = live && { live };
    return result(live?.simulator.history.netlist);
  }

  state(): RunState {
    const { subject, published } = this;
    const history = this.history;
    if (history !== published.history || history?.revision !== published.revision) {
      this.published = { run: published.run + 1, history, revision: history?.revision ?? 0 };
    }
    const state =
      !subject || "live" in subject
        ? this.live.state
        : ("verilog" in subject ? subject.verilog : subject).state;
    return { ...state, run: this.published.run };
  }

  /** Refuses a read of any run but the present one, whose ids may mean other signals. */
  async read(run: number, request: TraceRequest): Promise<TraceWindow> {
    const { history, published } = this;
    if (history && history === published.history && history.revision === published.revision) {
      if (run === published.run) return history.read(request);
    }
    throw new DOMException("The run has been replaced", "AbortError");
  }

  /** Runs every bench of a project. It leaves the subject alone. */
  async runTests(
    sources: Sources,
    report: (event: TestEvent, done: number) => void,
    substitute?: TestHost["substitute"],
  ): Promise<void> {
    const workspace = this.open(sources);
    const { benches, diagnostics } = await findBenches(workspace, workspace.testFiles());
    const listed = benches.map(({ file, name, test }) => ({ file, name, src: test.src }));
    // Gates stand in for a netlist, which a Verilog bench does not have.
    const verilog = substitute
      ? undefined
      : await this.verilogBenches(workspace).catch(
          (error: unknown) => void diagnostics.push(...diagnose(error)),
        );
    const modules = verilog?.sources.benches ?? [];
    const all = [
      ...listed,
      ...modules.map(({ name, src }) => ({ file: src.file, name, src, extension: VERILOG_BENCH })),
    ];
    report({ kind: "found", benches: all, diagnostics }, 0);
    for (const [index, { test }] of benches.entries()) {
      const result = await runWithWarnings(test, workspace, { substitute });
      const { failedAt, time, seconds } = result;
      const status = result.status === "cancelled" ? "skipped" : result.status;
      const outcome = { status, diagnostics: [...result.diagnostics], failedAt, time, seconds };
      report({ kind: "finished", index, outcome }, (index + 1) / all.length);
    }
    for (const [count, bench] of modules.entries()) {
      const index = benches.length + count;
      report(
        { kind: "finished", index, outcome: await testVerilog(verilog as VerilogBenches, bench) },
        (index + 1) / all.length,
      );
    }
  }

  private get history(): Past | undefined {
    const { subject } = this;
    if (subject && "verilog" in subject) return subject.verilog;
    return subject && ("live" in subject ? subject.live.simulator.history : subject.history);
  }

  /** The files as a workspace, in which nothing has run yet. */
  open({ files, verilog }: Sources): Workspace {
    const { modules, importHdl } = this.host;
    return new Workspace({ files: projectFiles(files), modules, importHdl, verilog });
  }

  private readonly onPrint = (text: string, time: bigint): void =>
    this.host.write({ kind: "print", text, time });

  private async startRun(
    workspace: Workspace,
    design: LoadedDesign,
    request: BuildRequest,
  ): Promise<LiveRun> {
    const options = { onPrint: this.onPrint };
    const started = performance.now();
    let simulator: Simulator | undefined;
    for (const extension of this.extensions) {
      const settings = request.settings[extension.name];
      simulator ??= await extension.subject?.({ settings, workspace, design, options });
    }
    // A harness is set up by its run, and is of no use if that is cut short for a quick edit.
    const allowance = simulator ? performance.now() - started : 0;
    simulator ??= new Simulator(design.netlist, options);
    for (const { name, period, phase } of request.clocks ?? []) {
      if (!simulator.clocks.some((clock) => clock.name === name)) continue;
      simulator.addClock(period, { domain: name, phase });
    }
    const live = new LiveRun(simulator);
    live.replay(request.stimulus, request.replayMilliseconds + allowance);
    const { halt, time } = live.state;
    if (halt === "slice" && request.stimulus) {
      const [reached, wanted] = [time, request.stimulus.end].map(formatTime);
      const text = `To keep edits quick, only ${reached} of the run's ${wanted} were repeated.`;
      this.host.write({ kind: "note", text });
    }
    return live;
  }

  private async verilogBenches(
    workspace: Workspace,
    needed = mayHaveVerilogBench(workspace.files),
  ): Promise<VerilogBenches | undefined> {
    const engine = needed ? await this.host.loadEventEngine?.() : undefined;
    return engine && new VerilogBenches(workspace, engine);
  }

  private async showVerilog(
    workspace: Workspace,
    id: BenchId,
    { top, verilog }: Sources,
  ): Promise<VerilogRun | "gone"> {
    const checkReset = id.extension === RESET_CHECK;
    const benches = await this.verilogBenches(workspace, true);
    if (!benches || !(checkReset || benches.sources.defines(id.name))) return "gone";
    const design = await (checkReset
      ? benches.topDesign(top, verilog.parameters)
      : benches.design([id.name]));
    const shown = await VerilogRun.start(benches, design, {
      checkReset,
      write: (output) => this.host.write(output),
    });
    shown.goOn();
    this.subject = { verilog: shown };
    return shown;
  }

  private async runBench(workspace: Workspace, id: BenchId): Promise<FinishedRun | undefined> {
    const files = workspace.testFiles().filter((file) => file === id.file);
    const { benches, diagnostics } = await findBenches(workspace, files);
    if (diagnostics.length > 0) throw new DesignError(diagnostics);
    const bench = benches.find(({ name }) => name === id.name);
    return bench && runTest(bench.test, { ...testHost(workspace), onPrint: this.onPrint });
  }

  private async showBench(
    workspace: Workspace,
    id: BenchId,
    request: BuildRequest,
  ): Promise<History | "gone"> {
    const extension = this.extensions.find(({ name }) => name === id.extension);
    const options = { onPrint: this.onPrint };
    const result = await (extension
      ? extension.finishedRun?.({ settings: request.settings[extension.name], workspace, options })
      : this.runBench(workspace, id));
    if (!result) return "gone";
    const { history, time, period, phase = 0n, failedAt = time } = result;
    if (!history && result.diagnostics.length > 0) throw new DesignError(result.diagnostics);
    if (!history) return "gone";
    const state = {
      start: history.start,
      time: history.end,
      period,
      phase,
      inputs: new Map(),
      clocks: [],
      hasClock: period !== undefined,
      hasReset: false,
      failure: { time: failedAt, diagnostics: [...result.diagnostics] },
    };
    this.subject = { history, state };
    return history;
  }
}
