import { DesignError } from "@lateen/netlist";
import { unzipSync, type UnzipFileFilter } from "fflate";
import { gdsProblem } from "../gds/problems";
import { refuseIfTooLarge } from "../gds/unpack";
import type { PdkFile } from "./pdk";

/** The files of a zip, each unpacked only when it is read. */
export function filesOfZip(bytes: Uint8Array, file: string): PdkFile[] {
  const damaged = (): DesignError => new DesignError([gdsProblem("file-bad-archive", { file })]);
  const unzip = (filter: UnzipFileFilter): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch {
      throw damaged();
    }
  };
  const files: PdkFile[] = [];
  unzip(({ name, originalSize }) => {
    const read = (): Uint8Array => {
      refuseIfTooLarge(name, originalSize);
      const content = unzip((entry) => entry.name === name)[name];
      if (!content) throw damaged();
      return content;
    };
    files.push({ path: name.replaceAll("\\", "/"), read });
    return false;
  });
  return files;
}
