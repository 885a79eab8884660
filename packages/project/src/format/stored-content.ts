import * as v from "valibot";
import type { FileContent } from "./content";

/** A file in JSON, which has no bytes of its own. */
export type StoredContent = string | { readonly base64: string };

/** Few enough to pass as arguments. */
const CHUNK = 8192;

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) {
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  }
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function storeContent(content: FileContent): StoredContent {
  return typeof content === "string" ? content : { base64: toBase64(content) };
}

const isBase64 = (text: string): boolean =>
  text.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(text.replace(/==?$/, ""));

/** A file as JSON holds it, or as the database does. */
export const contentSchema: v.GenericSchema<unknown, FileContent> = v.union([
  v.string(),
  v.instance(Uint8Array),
  v.pipe(
    v.object({ base64: v.pipe(v.string(), v.check(isBase64, "Expected base 64")) }),
    v.transform(({ base64 }) => fromBase64(base64)),
  ),
]);
