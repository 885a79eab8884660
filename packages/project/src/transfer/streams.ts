/** Deflate swells at most about a thousandfold, so one slice cannot overshoot a limit by much. */
const SLICE = 2048;

/** Compresses with the platform's own gzip. */
export async function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Inflates, or gives nothing as soon as the result passes `limit`. Rejects damaged data. */
export async function inflateUpTo(
  bytes: Uint8Array,
  format: "gzip" | "deflate-raw",
  limit: number,
): Promise<Uint8Array | undefined> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for (let at = 0; at < bytes.length; at += SLICE) {
      await writer.write(Uint8Array.from(bytes.subarray(at, at + SLICE)));
    }
    await writer.close();
  };
  // A fault reaches the reader as well, and is reported from there.
  feed().catch(() => undefined);

  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > limit) return reader.cancel().then(() => undefined);
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
