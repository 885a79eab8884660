import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import {
  FOLDER_API,
  FOLDER_FRAGMENT,
  LIMITS,
  parseChange,
  type FolderRequest,
} from "@lateen/project";
import sirv from "sirv";
import type { ServedFolder } from "./folder";

const LOOPBACK = "127.0.0.1";
/** A change holds each file's old text and its new one, escaped as JSON. */
const MAX_REQUEST_BYTES = 3 * LIMITS.projectBytes;

export interface ServerOptions {
  /** The built page. */
  readonly site: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly folder?: ServedFolder | undefined;
}

export interface RunningServer {
  /** The address to open. It holds the token if a folder is served. */
  readonly url: string;
  close(): void;
}

export async function startServer({ site, port, folder }: ServerOptions): Promise<RunningServer> {
  const token = randomBytes(24).toString("hex");
  // `dev` looks at the disk on each request, so a rebuilt site needs no restart.
  const serveSite = sirv(site, { dev: true, etag: true });

  const server = createServer((request, response) => {
    // Another site's name that has been pointed at this computer would count as our own origin.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "")) {
      return reply(response, 403, { error: "This server answers only to localhost." });
    }
    if (!folder || request.url !== `/${FOLDER_API}`) return serveSite(request, response);
    const refusal = guard(request, token);
    if (refusal) return reply(response, refusal.status, { error: refusal.error });
    void exchange(folder, request, response);
  });
  await once(server.listen(port, LOOPBACK), "listening");

  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/${folder ? FOLDER_FRAGMENT + token : ""}`,
    close: () => server.close().closeAllConnections(),
  };
}

function guard(
  request: IncomingMessage,
  token: string,
): { status: number; error: string } | undefined {
  const { origin, host, authorization = "" } = request.headers;
  if (origin !== `http://${host}`) {
    return { status: 403, error: "Only the page that this server serves may reach the folder." };
  }
  const [given, expected] = [Buffer.from(authorization), Buffer.from(`Bearer ${token}`)];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
    const error = "This address is out of date. Open the one that lateen serve printed last.";
    return { status: 401, error };
  }
  if (request.method !== "POST") return { status: 405, error: "Use POST." };
  if (!(Number(request.headers["content-length"]) <= MAX_REQUEST_BYTES)) {
    return { status: 413, error: "The change is too large, or does not state its length." };
  }
  return undefined;
}

async function exchange(
  folder: ServedFolder,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const body = (await json(request).catch(() => null)) as FolderRequest | null;
  const change = parseChange(body?.change);
  if (!body || (body.change !== undefined && !change)) {
    return reply(response, 400, { error: "The request is not valid." });
  }
  try {
    reply(response, 200, folder.exchange({ revision: body.revision, change }));
  } catch (error) {
    reply(response, 422, { error: (error as Error).message });
  }
}

function reply(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { "content-type": "application/json", "cache-control": "no-store" });
  response.end(JSON.stringify(body));
}
