import type { Netlist } from "@lateen/netlist";
import { importYosysJson } from "../import/import";
import type { JsonDesign } from "../import/json";
import { runYosys, type RunListeners, type YosysFiles } from "../run/runner";
import { SectionReader, startSection } from "./sections";

/**
 * The design between two commands, as plain data. Yosys cannot wait for input in a browser, so each
 * command is a run of its own that first replays `journal`. Whenever RTLIL holds all that there is
 * to remember, the journal shrinks to reading that.
 */
export interface ConsoleState {
  readonly journal: readonly string[];
  /** The files as the journal found them. */
  readonly files: YosysFiles;
  /** The files as the journal leaves them. */
  readonly latest: YosysFiles;
  /** Verilog has been read whose parameters a later `hierarchy` may set. */
  readonly underived: boolean;
  /** A selection, a saved design or a setting is in force. */
  readonly hasSettings: boolean;
}

export interface ConsoleRequest {
  readonly line: string;
  /** Absent for an empty design. */
  readonly state?: ConsoleState | undefined;
  readonly files: YosysFiles;
}

export interface ConsoleResult {
  readonly ok: boolean;
  /** As it was before, if the line failed. */
  readonly state: ConsoleState | undefined;
  readonly written: Readonly<Record<string, Uint8Array>>;
  /** What the last `show` asked for. */
  readonly shown?: { readonly netlist: Netlist; readonly selection: string } | undefined;
}

const EMPTY: ConsoleState = {
  journal: [],
  files: {},
  latest: {},
  underived: false,
  hasSettings: false,
};
const SNAPSHOT = ".console/design.il";
const LEAVES_DESIGN = /^(help|ls|stat|dump|log|check|show|write_\w+|select -(list|count|assert))\b/;
const SETS =
  /^(select|cd|design -(?!reset\b)|verilog_def|read -(define|incdir)|scratchpad -set|logger|echo)/;
const SHOW = /(?<=^|;\s)[ \t]*show\b([^;\n#]*)/gm;

/** Runs one line of commands on the design that the earlier lines left. */
export async function runConsoleLine(
  request: ConsoleRequest,
  { onLog = () => undefined, onLoad }: RunListeners = {},
): Promise<ConsoleResult> {
  const commands = commandsOf(request.line, request.files);
  const restarts = commands[0] === "design -reset" && !request.state?.hasSettings;
  const before = (restarts ? undefined : request.state) ?? EMPTY;
  const { files, updates } = withCurrentFiles(before, request.files);
  const line = interceptShow(request.line);
  const changes = commands.filter((command) => !LEAVES_DESIGN.test(command));
  const hasSettings = before.hasSettings || changes.some((command) => SETS.test(command));
  const underived = changes.reduce(
    (was, command) =>
      /^(read_verilog|read)\b/.test(command) ||
      (was && !/^(hierarchy .*-(auto-)?top|prep|synth\w*|design -reset)\b/.test(command)),
    before.underived,
  );
  const snapshots = changes.length > 0 && !hasSettings && !underived;

  const sections = new SectionReader(onLog);
  const script = [...before.journal, ...updates, startSection("replay"), line];
  if (snapshots) script.push(startSection("snapshot"), "tee -q write_rtlil");
  const result = await runYosys({
    files: scriptsWithoutShow(files),
    script,
    onLoad,
    onLog: sections.push,
  });
  sections.push("\n");
  const written = Object.fromEntries(
    Object.entries(result.files).filter(
      ([path, bytes]) => !path.startsWith("tmp/") && !sameContent(request.files[path], bytes),
    ),
  );
  if (!result.ok) return { ok: false, state: request.state, written };

  let state = request.state;
  if (snapshots) {
    const design = { [SNAPSHOT]: `${sections.text("snapshot")}\n` };
    state = { ...EMPTY, journal: [`read_rtlil ${SNAPSHOT}`], files: design };
  } else if (changes.length > 0) {
    const journal = [...before.journal, ...updates, line];
    state = { journal, files, latest: { ...request.files, ...written }, underived, hasSettings };
  }
  const json = sections.text("shown");
  const history = [...before.journal.flatMap((past) => commandsOf(past, {})), ...commands];
  return { ok: true, state, written, shown: json ? drawing(json, history) : undefined };
}

/** The commands of a line, with those of the scripts that it runs. */
function commandsOf(line: string, files: YosysFiles): string[] {
  const split = (text: string): string[] =>
    text
      .replace(/(^|\s)#.*/g, "")
      .split(/;+(?:\s|$)|\n/)
      .map((command) =>
        command
          .trim()
          .replace(/\s+/g, " ")
          .replace(/^tee( -[qa]| -o \S+)* (?!-)/, "tee; "),
      )
      .flatMap((command) => command.split("; "))
      .filter((command) => command !== "" && command !== "tee");
  const opened = new Set<string>();
  const commands = split(line);
  for (let index = 0; index < commands.length; index++) {
    const path = /^script "?([^"]+)"?$/.exec(commands[index] ?? "")?.[1] ?? "";
    const text = files[path];
    if (typeof text !== "string" || opened.has(path)) continue;
    opened.add(path);
    commands.splice(index + 1, 0, ...split(text));
  }
  return commands;
}

/** The replay must see the old text of an edited file, and the new line its new text. */
function withCurrentFiles(
  state: ConsoleState,
  current: YosysFiles,
): { files: YosysFiles; updates: string[] } {
  const files = { ...current, ...state.files };
  const updates: string[] = [];
  for (const [path, content] of Object.entries(current)) {
    const old = state.latest[path];
    if (old === undefined || sameContent(old, content)) continue;
    // `write_file` cannot quote its target, so such a file is replayed in its new state.
    const copy = /^[\w./][\w./-]*$/.test(path) ? `.console/${Object.keys(files).length}` : path;
    files[copy] = content;
    if (copy !== path) updates.push(`write_file ${path} ${copy}`);
  }
  return { files, updates };
}

function sameContent(a: YosysFiles[string] | undefined, b: YosysFiles[string]): boolean {
  if (a === undefined || (typeof a === "string" && typeof b === "string")) return a === b;
  const [left, right] = [a, b].map((x) =>
    typeof x === "string" ? new TextEncoder().encode(x) : x,
  );
  return left?.length === right?.length && (left?.every((byte, i) => byte === right?.[i]) ?? false);
}

/** Yosys's `show` needs Graphviz. This writes the design instead, with its processes as cells. */
function interceptShow(script: string): string {
  const write =
    "tee -q design -push-copy; tee -q select -clear; tee -q proc -norom -noopt; tee -q write_json";
  return script.replace(
    SHOW,
    ` ${startSection("shown")}; ${write}; design -pop; ${startSection("log")}`,
  );
}

function scriptsWithoutShow(files: YosysFiles): YosysFiles {
  const isScript = (path: string): boolean => path.endsWith(".ys") || /^\.console\/\d+$/.test(path);
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      typeof text === "string" && isScript(path) ? interceptShow(text) : text,
    ]),
  );
}

const SHOW_OPTION =
  /(^| )-((viewer|format|lib|prefix|colors|colorattr) \S+|(color|label) \S+ \S+|\w+)/g;

function drawing(json: string, commands: readonly string[]): ConsoleResult["shown"] {
  const design = JSON.parse(json) as JsonDesign;
  const last = (name: string): string =>
    commands.findLast((command) => command.split(" ")[0] === name)?.slice(name.length) ?? "";
  const selection = last("show").replace(SHOW_OPTION, "").trim();
  const top = [selection, last("cd").trim()].find((name) => Object.hasOwn(design.modules, name));
  const { netlist } = importYosysJson(design, { top, forDrawing: true });
  return { netlist, selection: top === selection ? "" : selection };
}
