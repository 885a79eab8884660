import { DesignError } from "@lateen/netlist";
import { pdkProblem } from "./problems";

/** Files at an address, each known by its Git blob id, so that no other content is taken. */
export interface PinnedFiles {
  readonly address: string;
  readonly files: readonly {
    readonly path: string;
    readonly blob: string;
    readonly bytes: number;
  }[];
}

const COMMIT = "8c009b0b663703fc3fe2f474eab918b12fffbaf6";

export const SKY130_DOWNLOAD: PinnedFiles = {
  address: `https://raw.githubusercontent.com/The-OpenROAD-Project/OpenROAD-flow-scripts/${COMMIT}/flow/platforms/sky130hd/`,
  files: [
    {
      path: "lef/sky130_fd_sc_hd.tlef",
      blob: "4e232ac725752c5dbadc407fab334c2344f2647a",
      bytes: 18_000,
    },
    {
      path: "lef/sky130_fd_sc_hd_merged.lef",
      blob: "3392420376d0dcab61b6eb7d5ae4519af8b3a98f",
      bytes: 2_260_000,
    },
    {
      path: "gds/sky130_fd_sc_hd.gds",
      blob: "ceb2106cd08f0deed5edc13664c7e5ff3bdc4ccd",
      bytes: 4_180_000,
    },
    {
      path: "lib/sky130_fd_sc_hd__tt_025C_1v80.lib",
      blob: "5773657fe730d984ac06726d0addfdad80395b9b",
      bytes: 12_800_000,
    },
  ],
};

interface DownloadOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((path: string, fraction: number) => void) | undefined;
}

/** The sizes are only a guide to progress, and to when a server has sent far too much. */
const MOST_EXCESS = 4;

async function gitBlobId(content: Blob): Promise<string> {
  const object = await new Blob([`blob ${content.size}\0`, content]).arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-1", object));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Gives all the files, or throws a `DesignError`. It sends no cookie and no referrer. */
export async function downloadPinned(
  { address, files }: PinnedFiles,
  { signal, onProgress }: DownloadOptions = {},
): Promise<{ path: string; content: Blob }[]> {
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const results = [];
  let received = 0;
  for (const { path, blob, bytes } of files) {
    const url = address.replace(/\/?$/, "/") + path;
    const failed = (cause: string): DesignError =>
      new DesignError([pdkProblem("pdk-download-failed", { url, cause })]);
    const chunks: BlobPart[] = [];
    try {
      const response = await fetch(url, {
        signal,
        credentials: "omit",
        referrerPolicy: "no-referrer",
      });
      const reader = response.ok ? response.body?.getReader() : undefined;
      if (!reader) throw failed(`the server answered ${response.status}`);
      const most = received + bytes * MOST_EXCESS;
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        chunks.push(next.value);
        received += next.value.length;
        onProgress?.(path, Math.min(1, received / total));
        if (received <= most) continue;
        // Its hash will be wrong, whatever is still to come.
        void reader.cancel();
        break;
      }
    } catch (error) {
      throw signal?.aborted || error instanceof DesignError
        ? error
        : failed("the connection failed");
    }
    const content = new Blob(chunks);
    if ((await gitBlobId(content)) !== blob) {
      throw new DesignError([pdkProblem("pdk-download-differs", { url })]);
    }
    results.push({ path, content });
  }
  return results;
}
