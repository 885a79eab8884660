import { writeSync } from "node:fs";

/** Says what a long command is doing, and what share of that is done if it is known. */
export type ShowProgress = (message: string, fraction?: number) => void;

/** Where progress is drawn. */
export interface Terminal {
  readonly columns: number;
  write(text: string): void;
}

const ERASE = "\r\x1b[K";
const REDRAW_MS = 100;
const BAR = 20;

/** It is written at once, since the work may not yield to the event loop for minutes. */
function standardError(): Terminal | undefined {
  if (!process.stderr.isTTY || process.env["TERM"] === "dumb") return undefined;
  return { columns: process.stderr.columns || 80, write: (text) => void writeSync(2, text) };
}

function describe(message: string, fraction: number | undefined): string {
  if (fraction === undefined) return `${message}…`;
  const share = Math.min(1, Math.max(0, fraction));
  const bar = "#".repeat(Math.round(share * BAR)).padEnd(BAR, "-");
  return `[${bar}] ${String(Math.floor(100 * share)).padStart(3)}% ${message}`;
}

/** Runs `work` with one line of progress on a terminal, which is erased at the end. A pipe or a file gets none. */
export async function withProgress<T>(
  work: (show: ShowProgress) => T | Promise<T>,
  terminal = standardError(),
): Promise<T> {
  if (!terminal) return work(() => {});
  let last = { message: "", time: 0 };
  try {
    return await work((message, fraction) => {
      if (message === last.message && Date.now() - last.time < REDRAW_MS) return;
      last = { message, time: Date.now() };
      const line = describe(message.replace(/\p{Cc}/gu, " "), fraction);
      terminal.write(ERASE + line.slice(0, terminal.columns - 1));
    });
  } finally {
    terminal.write(ERASE);
  }
}
