import type { SourceLocation } from "../netlist/types";

/** The part of V8's structured stack frame that tells one call from another. */
interface RawFrame {
  getScriptNameOrSourceURL(): string | null | undefined;
  getLineNumber(): number | null;
  getColumnNumber(): number | null;
}

interface StackHooks {
  stackTraceLimit?: number;
  prepareStackTrace?: ((error: unknown, frames: RawFrame[]) => unknown) | undefined;
  captureStackTrace?: (holder: object) => void;
}

const hooks = Error as unknown as StackHooks;
const keepFrames = (_: unknown, frames: RawFrame[]): RawFrame[] => frames;

/**
 * Something that is equal for two calls from one place, `depth` frames above the caller. It is many
 * times cheaper than `framePosition`, because no source map is applied. V8 only.
 */
export function frameKey(depth: number): string | undefined {
  const { stackTraceLimit, prepareStackTrace } = hooks;
  const holder: { stack?: unknown } = {};
  hooks.stackTraceLimit = depth + 2;
  hooks.prepareStackTrace = keepFrames;
  hooks.captureStackTrace?.(holder);
  const frames = holder.stack;
  hooks.stackTraceLimit = stackTraceLimit;
  hooks.prepareStackTrace = prepareStackTrace;
  const frame = Array.isArray(frames) ? (frames as RawFrame[])[depth + 1] : undefined;
  if (!frame) return undefined;
  return `${frame.getLineNumber()}:${frame.getColumnNumber()}:${frame.getScriptNameOrSourceURL()}`;
}

/** The position `depth` frames above the caller, through whatever source maps the host applies. */
export function framePosition(depth: number): SourceLocation | undefined {
  const { stackTraceLimit } = hooks;
  hooks.stackTraceLimit = depth + 2;
  const { stack } = new Error();
  hooks.stackTraceLimit = stackTraceLimit;
  const frames = (stack ?? "").split("\n").filter((line) => !/^Error\b/.test(line));
  return parseFrame(frames[depth + 1] ?? "");
}

/** Reads `at name (file:1:2)`, `at file:1:2` and `name@file:1:2`. */
function parseFrame(frame: string): SourceLocation | undefined {
  const match =
    /^\s+at .*? \((.+):(\d+):(\d+)\)$/.exec(frame) ??
    /^\s+at (?:async )?(.+):(\d+):(\d+)$/.exec(frame) ??
    /^[^@]*@(.+):(\d+):(\d+)$/.exec(frame);
  if (!match?.[1]) return undefined;
  return { file: plainPath(match[1]), line: Number(match[2]), column: Number(match[3]) };
}

function plainPath(file: string): string {
  if (!file.startsWith("file://")) return file;
  return decodeURIComponent(new URL(file).pathname).replace(/^\/(?=[A-Za-z]:)/, "");
}
