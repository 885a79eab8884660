import { decodeText, looksBinary, plainText, rewriteText } from "@lateen/text";
import { FormatError } from "./error";

/**
 * A file is bytes. A string stands for its own UTF-8, which is how most sources are held; a file
 * with another encoding or other line ends, or that is no text, is an array. Never change one.
 */
export type FileContent = string | Uint8Array;

/** Contents by path. Paths are relative, with `/`. */
export type Files = Readonly<Record<string, FileContent>>;

const encoder = new TextEncoder();
const texts = new WeakMap<Uint8Array, string | undefined>();

export function contentOf(bytes: Uint8Array): FileContent {
  // A copy, since posting or storing a view takes the whole of its buffer along.
  return plainText(bytes) ?? new Uint8Array(bytes);
}

export function bytesOf(content: FileContent): Uint8Array {
  return typeof content === "string" ? encoder.encode(content) : content;
}

/** The text, with `\n` ending its lines, or nothing if there is no file or it is not text. */
export function textOf(content: FileContent | null | undefined): string | undefined {
  if (typeof content === "string" || !content) return content ?? undefined;
  if (!texts.has(content))
    texts.set(content, looksBinary(content) ? undefined : decodeText(content));
  return texts.get(content);
}

export function contentAt(files: Files, path: string): FileContent | undefined {
  return Object.hasOwn(files, path) ? files[path] : undefined;
}

/** The text of each file that is text. */
export function textFiles(files: Files): Record<string, string> {
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, content]) => {
      const text = textOf(content);
      return text === undefined ? [] : [[path, text]];
    }),
  );
}

export function sameContent(a: FileContent | null, b: FileContent | null): boolean {
  if (a === b) return true;
  if (a === null || b === null || (typeof a === "string" && typeof b === "string")) return false;
  const [first, second] = [bytesOf(a), bytesOf(b)];
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** The file with another text, in its own encoding and line ends. Throws `FormatError`. */
export function withText(path: string, content: FileContent, text: string): FileContent {
  if (typeof content === "string") return text;
  if (textOf(content) === text) return content;
  const result =
    textOf(content) === undefined ? { refusal: "it is not text" } : rewriteText(content, text);
  if ("refusal" in result) {
    throw new FormatError("encoding", `${path} cannot take this edit: ${result.refusal}.`);
  }
  texts.set(result.bytes, text);
  return plainText(result.bytes) ?? result.bytes;
}
