/** In a worker: turns stored files into a PDK. */
import { builtInPdk, loadPdk, type Pdk, type PdkFile } from "@lateen/layout";
import type { StoredFile, StoredTechnology } from "../messages";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function pdkFileOf({ path, content }: StoredFile): PdkFile {
  return { path, read: () => new Uint8Array(new FileReaderSync().readAsArrayBuffer(content)) };
}

let last: { id: string; pdk: Pdk } | undefined;

export function pdkOf(stored: StoredTechnology | undefined): Pdk {
  if (!stored) return builtInPdk();
  if (last?.id !== stored.id) {
    const pdk = loadPdk(stored.files.map(pdkFileOf), { liberty: pdkFileOf(stored.liberty) });
    last = { id: stored.id, pdk };
  }
  return last.pdk;
}
