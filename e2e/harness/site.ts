import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".wasm": "application/wasm",
};

/** Not the root, so that every test also shows that the site works under a sub-path. */
const BASE = "/ide/";

/** The built site, for tests that serve it themselves. */
export const SITE_FOLDER = process.env.LATEEN_SITE ?? join(ROOT, ".cache/site");

export interface Site {
  readonly url: string;
  close(): Promise<void>;
}

/** Builds the site apart from `dist`, and returns its folder. */
async function buildSite(): Promise<string> {
  const folder = join(ROOT, ".cache/site");
  const args = ["run", "build:site", "--", "--outDir", folder, "--logLevel", "warn"];
  await promisify(execFile)("npm", args, {
    cwd: ROOT,
    env: { ...process.env, NODE_ENV: "production" },
  });
  return folder;
}

/** Serves a folder on loopback as the plainest static host would, with no special headers. */
export async function serveFolder(folder: string): Promise<Site> {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "", "http://x").pathname));
      if (!path.startsWith(BASE)) throw new Error("outside the site");
      const file = path.slice(BASE.length) || "index.html";
      const body = await readFile(join(folder, file));
      response.setHeader("content-type", TYPES[extname(file)] ?? "application/octet-stream");
      response.end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

/** The server that LATEEN_URL names, the built folder that LATEEN_SITE names, or a new build. */
export async function startSite(): Promise<Site> {
  const { LATEEN_URL: url, LATEEN_SITE: folder } = process.env;
  return url ? { url, close: async () => {} } : serveFolder(folder ?? (await buildSite()));
}
