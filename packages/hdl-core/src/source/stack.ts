import type { SourceLocation } from "@lateen/netlist";

/** The part of V8's structured stack frame that tells one call from another. */
export interface RawFrame {
  getScriptNameOrSourceURL(): string | null | undefined;
  getPosition(): number;
}

interface StackHooks {
  stackTraceLimit?: number;
  prepareStackTrace?: ((error: unknown, frames: RawFrame[]) => unknown) | undefined;
  captureStackTrace?: (holder: object, above: unknown) => void;
}

const hooks = Error as unknown as StackHooks;
const keepFrames = (_: unknown, frames: RawFrame[]): RawFrame[] => frames;

/**
 * The frame `depth` frames above the running call of `callee`. It is many times cheaper than
 * `framePosition`, because no line is worked out and no source map applied. V8 only.
 */
export function rawFrame(callee: unknown, depth: number): RawFrame | undefined {
  const { stackTraceLimit, prepareStackTrace } = hooks;
  const holder: { stack?: unknown } = {};
  hooks.stackTraceLimit = depth;
  hooks.prepareStackTrace = keepFrames;
  hooks.captureStackTrace?.(holder, callee);
  const frames = holder.stack;
  hooks.stackTraceLimit = stackTraceLimit;
  hooks.prepareStackTrace = prepareStackTrace;
  const frame = Array.isArray(frames) ? (frames as Partial<RawFrame>[])[depth - 1] : undefined;
  return frame?.getPosition && frame.getScriptNameOrSourceURL ? (frame as RawFrame) : undefined;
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

export function awaitPosition(): SourceLocation | undefined {
  return parseFrame(/^\s+at async .*/m.exec(new Error().stack ?? "")?.[0] ?? "");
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
