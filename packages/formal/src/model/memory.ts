import { at, bitLength } from "@lateen/netlist";
import { not, type Aig } from "./aig";
import {
  constantWord,
  decode,
  differ,
  isBelow,
  pickRow,
  resized,
  spread,
  type Word,
} from "./words";

/** `lanes` has a bit for each equal share of the row, which is set if that share is written. */
export interface Write {
  readonly address: Word;
  readonly data: Word;
  readonly lanes: Word;
}

/**
 * A memory's contents. A short run of a large memory is far easier for the solver as a `log` of
 * writes, oldest first, over rows that stay as they began. Otherwise the rows change.
 */
export interface Contents {
  readonly width: number;
  readonly depth: number;
  /** Those past the end are 0. */
  readonly rows: readonly Word[];
  readonly log?: readonly Write[] | undefined;
}

function overwritten(aig: Aig, row: Word, { data, lanes }: Write, isAddressed: number): Word {
  const mask = spread(
    lanes.map((lane) => aig.and(lane, isAddressed)),
    row.length,
  );
  return row.map((old, bit) => aig.mux(at(mask, bit), at(data, bit), old));
}

export function readRow(aig: Aig, { width, rows, log = [] }: Contents, address: Word): Word {
  return log.reduce(
    (row, write) => {
      const bits = Math.max(address.length, write.address.length);
      return overwritten(
        aig,
        row,
        write,
        not(differ(aig, resized(address, bits), resized(write.address, bits))),
      );
    },
    pickRow(aig, rows, address, width),
  );
}

export function writeRow(aig: Aig, contents: Contents, write: Write): Contents {
  const { depth, rows, log } = contents;
  if (!log) {
    const lines = decode(aig, write.address, depth);
    return {
      ...contents,
      rows: rows.map((row, index) => overwritten(aig, row, write, at(lines, index))),
    };
  }
  const bits = Math.max(write.address.length, bitLength(BigInt(depth)));
  const inRange = isBelow(aig, resized(write.address, bits), constantWord(BigInt(depth), bits));
  return {
    ...contents,
    log: [...log, { ...write, lanes: write.lanes.map((lane) => aig.and(lane, inRange)) }],
  };
}

export function wordsOfLog(log: readonly Write[]): Word[] {
  return log.flatMap(({ address, data, lanes }) => [address, data, lanes]);
}
