import { zip as compress } from "fflate";
import { bytesOf } from "../format/content";
import { FormatError } from "../format/error";
import { LIMITS, formatBytes } from "../format/limits";
import { writeManifest } from "../format/manifest";
import { MANIFEST } from "../format/paths";
import type { Project } from "../format/project";
import { projectFromIncoming, type ImportedProject } from "./incoming";
import { listZip } from "./zip-directory";

/** The files as they are, beside `lateen.json`: unpacked, it is a folder that the command takes. */
export function projectToZip(project: Project): Promise<Uint8Array<ArrayBuffer>> {
  const texts = Object.entries({ [MANIFEST]: writeManifest(project), ...project.files });
  const entries = Object.fromEntries(texts.map(([path, text]) => [path, bytesOf(text)]));
  // fflate hands large files to workers.
  return new Promise((resolve, reject) => {
    compress(entries, (error, bytes) => (error ? reject(error) : resolve(bytes)));
  });
}

/** Reads any zip of sources, with or without `lateen.json`. Throws `FormatError`. */
export async function projectFromZip(
  zip: Blob,
  fileName: string,
  signal?: AbortSignal,
): Promise<ImportedProject> {
  if (zip.size > LIMITS.projectBytes) {
    const limit = formatBytes(LIMITS.projectBytes);
    throw new FormatError("too-large", `${fileName} is larger than the limit of ${limit}.`);
  }
  const entries = listZip(new Uint8Array(await zip.arrayBuffer()), fileName);
  const cancellable = entries.map((entry) => ({
    ...entry,
    read() {
      signal?.throwIfAborted();
      return entry.read();
    },
  }));
  return projectFromIncoming(cancellable, fileName.replace(/\.zip$/i, ""));
}
