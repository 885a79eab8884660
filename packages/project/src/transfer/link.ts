import { FormatError } from "../format/error";
import { LIMITS, formatBytes } from "../format/limits";
import { FORMAT, checkFormat, parseProject, storeProject, type Project } from "../format/project";
import { fromBase64, toBase64 } from "../format/stored-content";
import { gzip, inflateUpTo } from "./streams";

const PREFIX = "#project=";
const ASK_AGAIN = "Ask the sender for the link again, or for the project as a zip.";

/** Whether a URL's fragment is meant to hold a project, whole or not. */
export function isProjectFragment(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

/**
 * `#project=FORMAT.LENGTH.DATA`, where DATA is the gzipped JSON in URL-safe base 64. The length
 * tells a link that was cut off from one that was altered, and gzip's checksum finds the latter.
 */
export async function encodeFragment(project: Project): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(storeProject(project)));
  const data = json.length > LIMITS.linkInflatedBytes ? undefined : toBase64Url(await gzip(json));
  if (data === undefined || data.length > LIMITS.linkLength) {
    throw new FormatError("too-large", "This project is too large for a link. Send it as a zip.");
  }
  return `${PREFIX}${FORMAT}.${data.length}.${data}`;
}

/** The project in a URL's fragment. Throws `FormatError`, with a message for the reader. */
export async function decodeFragment(fragment: string): Promise<Project> {
  // Mail programs wrap long lines.
  const body = fragment.slice(PREFIX.length).replace(/\s|%(20|0A|0D)/gi, "");
  const format = /^(\d+)\./.exec(body)?.[1];
  if (format) checkFormat(Number(format), "This link");
  const [, declared, rest = ""] = /^\d+\.(\d+)\.(.*)/.exec(body) ?? [];
  if (declared === undefined) {
    if (!/^\d*(\.\d*)?$/.test(body)) throw damaged();
    throw new FormatError("cut-off", `This link was cut off near its start. ${ASK_AGAIN}`);
  }

  const length = Number(declared);
  if (length > LIMITS.linkLength) {
    const most = LIMITS.linkLength.toLocaleString("en");
    throw new FormatError("too-large", `This link is longer than the limit of ${most} characters.`);
  }
  if (rest.length < length) {
    const missing = (length - rest.length).toLocaleString("en");
    throw new FormatError(
      "cut-off",
      `This link was cut off, ${missing} short of its ${length.toLocaleString("en")} characters ` +
        `of data. Chat tools do that to long links. ${ASK_AGAIN}`,
    );
  }
  // What follows the data is punctuation from the sentence around the link.
  return parseProject(await unpack(rest.slice(0, length)), "This link");
}

async function unpack(data: string): Promise<unknown> {
  try {
    const json = await inflateUpTo(fromBase64Url(data), "gzip", LIMITS.linkInflatedBytes);
    if (json) return JSON.parse(new TextDecoder().decode(json));
  } catch {
    throw damaged();
  }
  const limit = formatBytes(LIMITS.linkInflatedBytes);
  throw new FormatError("too-large", `This link would inflate past the limit of ${limit}.`);
}

function damaged(): FormatError {
  const message = `This link is damaged: some of it has changed since it was made. ${ASK_AGAIN}`;
  return new FormatError("damaged", message);
}

function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array {
  return fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
}
