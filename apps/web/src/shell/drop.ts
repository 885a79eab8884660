import { extensionOf } from "@lateen/text";
import { toast, toastError } from "../ui";
import type { DropHandler, DroppedFile } from "./feature";
import { allFeatures } from "./registry";

/** A dropped home folder would otherwise be walked for minutes. */
const MAX_ENTRIES = 20_000;

/** The files of a drop, folders walked. Call it during the event, while the items are readable. */
export async function droppedFiles(transfer: DataTransfer): Promise<DroppedFile[]> {
  const files: DroppedFile[] = [];
  const entries: FileSystemEntry[] = [];
  for (const item of transfer.items) {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) entries.push(entry);
    else if (file) files.push({ path: file.name, file });
  }
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((...ends) =>
        (entry as FileSystemFileEntry).file(...ends),
      );
      files.push({ path: entry.fullPath.slice(1), file });
    } else if (entry.name !== ".git" && entry.name !== "node_modules") {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      for (;;) {
        const batch = await new Promise<FileSystemEntry[]>((...ends) =>
          reader.readEntries(...ends),
        );
        if (batch.length === 0) break;
        if (entries.push(...batch) > MAX_ENTRIES) {
          throw new Error(`The folder holds more than ${MAX_ENTRIES} files.`);
        }
      }
    }
  }
  return files;
}

/** Hands files to the features that read their kinds. Files in a folder stay together. */
export async function openFiles(files: readonly DroppedFile[]): Promise<void> {
  const handlers = allFeatures().flatMap((feature) => feature.drops ?? []);
  const fallback = handlers.find(({ extensions }) => !extensions);
  const shares = new Map<DropHandler | undefined, DroppedFile[]>();
  const claims = await Promise.all(handlers.map(({ claims }) => claims?.(files)));
  const claimant = handlers.find((_, index) => claims[index]);
  for (const file of files) {
    const name = file.path.includes("/") ? "" : file.path.toLowerCase();
    const taking = (extension: string): DropHandler | undefined =>
      handlers.find(({ extensions }) => extensions?.includes(extension));
    const handler =
      claimant ??
      taking(name.split(".").slice(1).slice(-2).join(".")) ??
      taking(extensionOf(name)) ??
      fallback;
    shares.set(handler, [...(shares.get(handler) ?? []), file]);
  }
  for (const [handler, share] of shares) {
    const what = share.length === 1 ? share[0]?.path : `${share.length} files`;
    try {
      if (handler) await handler.open(share);
      else toast(`Lateen cannot open ${what}`, { tone: "warning" });
    } catch (error) {
      toastError(`Could not open ${what}`, error);
    }
  }
}
