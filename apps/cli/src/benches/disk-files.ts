import { closeSync, constants, fstatSync, openSync, readSync, writeSync } from "node:fs";
import type { FileAccess, OpenFile } from "@lateen/sim-events";

/** Throws if it cannot be opened. */
export function openOnDisk(path: string, { writes, creates, truncates }: FileAccess): OpenFile {
  const { O_RDWR, O_RDONLY, O_CREAT, O_TRUNC } = constants;
  const descriptor = openSync(
    path,
    (writes ? O_RDWR : O_RDONLY) | (creates ? O_CREAT : 0) | (truncates ? O_TRUNC : 0),
  );
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) {
    closeSync(descriptor);
    throw Object.assign(new Error(`${path} is a folder`), { code: "EISDIR", path });
  }
  // A pipe or a terminal has no positions.
  const at = (position: number): number | null => (stats.isFile() ? position : null);
  return {
    size: () => fstatSync(descriptor).size,
    read: (position, into) => readSync(descriptor, into, 0, into.length, at(position)),
    write(position, bytes) {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, at(position + done));
      }
    },
    close: () => closeSync(descriptor),
  };
}

export const NEW_FILE: FileAccess = { writes: true, creates: true, truncates: true };
