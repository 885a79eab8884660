import type { Output } from "@lateen/session";
import { create } from "zustand";

export interface ConsoleLine extends Output {
  /** A printed line that has had no newline yet. */
  readonly unfinished?: boolean;
}

const MAX_LINES = 5000;
const MAX_LINE_LENGTH = 10_000;

export const useConsole = create<{ lines: readonly ConsoleLine[] }>(() => ({ lines: [] }));

/** Printed text comes in pieces, such as one character from a UART, and is joined into lines. */
function appendPrinted(lines: ConsoleLine[], entry: Output): void {
  const pieces = entry.text.split("\n");
  for (const [index, text] of pieces.entries()) {
    const unfinished = index === pieces.length - 1;
    const last = lines.at(-1);
    if (unfinished && text === "") break;
    if (last?.unfinished && last.text.length < MAX_LINE_LENGTH) {
      lines[lines.length - 1] = { ...last, text: last.text + text, unfinished };
    } else lines.push({ ...entry, text, unfinished });
  }
}

export function writeConsole(entries: readonly Output[]): void {
  const lines = [...useConsole.getState().lines];
  for (const entry of entries) {
    if (entry.kind === "print") appendPrinted(lines, entry);
    else lines.push(entry);
  }
  useConsole.setState({ lines: lines.slice(-MAX_LINES) });
}

export function clearConsole(): void {
  if (useConsole.getState().lines.length > 0) useConsole.setState({ lines: [] });
}

/** Drops what the design printed in a future that has been undone. */
export function forgetPrintsAfter(end: bigint): void {
  useConsole.setState(({ lines }) => ({
    lines: lines.filter(({ time }) => time === undefined || time <= end),
  }));
}
