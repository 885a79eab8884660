import { decode } from "@lateen/hdl-core";
import { CPU_LOG_DEPTH, CpuRecord, SPI_LOG_DEPTH, SpiRecord } from "../hardware/board/requests";
import type { Bus } from "../host/scripts";
import { hexDigits } from "../spec/modes";
import { findRegister, registersOf, USER_SPACE } from "../spec/registers";

/** A Wishbone access or an SPI frame that one of the two hosts has made. */
export interface Transaction {
  readonly bus: Bus;
  /** How many times `clk` had risen before it began. */
  readonly cycle: bigint;
  /** Such as "write reg_mprj_io_8". */
  readonly summary: string;
  readonly sent: string;
  readonly received: string;
  readonly failed: boolean;
}

/** The rows of a host's log that are in use after `count` records, the oldest first. */
export function logRows(bus: Bus, count: number): number[] {
  const depth = bus === "spi" ? SPI_LOG_DEPTH : CPU_LOG_DEPTH;
  const length = Math.min(count, depth);
  return Array.from({ length }, (_, index) => (count - length + index) % depth);
}

function wishboneAccess(row: bigint): Transaction {
  const { answered, write, select, address, data, cycle } = decode(CpuRecord, row);
  const inProject = Number(address >> 28n) === USER_SPACE >> 28;
  const target =
    findRegister(Number(address))?.name ??
    `${inProject ? "project " : ""}0x${hexDigits(address, 8)}`;
  const bytes = write && select !== 15n ? `, bytes ${select.toString(2).padStart(4, "0")}` : "";
  return {
    bus: "wishbone",
    cycle,
    summary: `${write ? "write" : "read"} ${target}${bytes}`,
    sent: write ? hexDigits(data, 8) : "",
    received: !answered ? "no answer" : write ? "" : hexDigits(data, 8),
    failed: !answered,
  };
}

/** What the first command of a frame does. */
function describeFrame([command = 0, address]: readonly number[]): string {
  if (command & 4) return "pass through to the management flash";
  if (command & 2) return "pass through to the user flash";
  const verb = ["ignore", "read", "write", "read and write"][command >> 6];
  if (address === undefined) return `${verb}, with no address`;
  return `${verb} ${registersOf().find(({ spi }) => spi.includes(address))?.name ?? `0x${hexDigits(address, 2)}`}`;
}

function spiFrames(rows: readonly bigint[]): Transaction[] {
  const records = rows.map((row) => decode(SpiRecord, row));
  const starts = records.flatMap(({ first }, index) => (first ? index : []));
  return starts.map((start, index) => {
    const bytes = records.slice(start, starts[index + 1]);
    const sent = bytes.map((byte) => Number(byte.sent));
    const reads = ((sent[0] ?? 0) & 0x40) !== 0 && sent.length > 2;
    const silent = bytes.every(({ answered }) => !answered);
    const answer = bytes
      .map(({ answered, received }) => (answered ? hexDigits(received, 2) : "--"))
      .join(" ");
    return {
      bus: "spi",
      cycle: bytes[0]?.cycle ?? 0n,
      summary: describeFrame(sent),
      sent: sent.map((byte) => hexDigits(byte, 2)).join(" "),
      received: !silent ? answer : reads ? "no answer" : "",
      failed: reads && silent,
    };
  });
}

/** Both hosts' records as one list, in order of time. */
export function readLog(cpuRows: readonly bigint[], spiRows: readonly bigint[]): Transaction[] {
  return [...cpuRows.map(wishboneAccess), ...spiFrames(spiRows)].sort((a, b) =>
    Number(a.cycle - b.cycle),
  );
}
