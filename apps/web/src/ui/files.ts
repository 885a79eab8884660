import { toast, toastError } from "./toast";

/** Saves `content` among the user's downloads. */
export function download(name: string, content: string | Uint8Array | Blob, type?: string): void {
  const blob = new Blob([content as BlobPart], { type: type ?? "application/octet-stream" });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 30_000);
}

/** Asks for files from disk; none if the user cancels. `accept` is as in `<input type=file>`. */
export function pickFiles(
  options: { accept?: string; multiple?: boolean; webkitdirectory?: boolean } = {},
): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  return new Promise((resolve) => {
    input.addEventListener("change", () => resolve([...(input.files ?? [])]));
    input.addEventListener("cancel", () => resolve([]));
    input.click();
  });
}

export async function copyText(text: string, confirmation = "Copied"): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(confirmation, { tone: "success" });
  } catch (error) {
    toastError("The browser did not allow copying", error);
  }
}
