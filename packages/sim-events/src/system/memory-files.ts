import type { FileAccess, OpenFile } from "./environment";

class MemoryFile implements OpenFile {
  private length: number;

  constructor(
    private buffer: Uint8Array,
    private readonly reserve: (bytes: number) => boolean,
  ) {
    this.length = buffer.length;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Whether something was not written for lack of room. */
  cut = false;

  size(): number {
    return this.length;
  }

  read(position: number, into: Uint8Array): number {
    const part = this.bytes.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  }

  write(position: number, bytes: Uint8Array): void {
    const end = position + bytes.length;
    this.cut ||= end > this.length && !this.reserve(end - this.length);
    if (this.cut) return;
    if (end > this.buffer.length) {
      const larger = new Uint8Array(Math.max(end, 2 * this.buffer.length));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.set(bytes, position);
    this.length = Math.max(this.length, end);
  }

  close(): void {}
}

export interface WrittenFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Its end is missing, because the files outgrew their room. */
  readonly cut: boolean;
}

/** Files for a bench that must not touch the originals. What it writes is kept apart. */
export class MemoryFiles {
  private readonly changed = new Map<string, MemoryFile>();

  constructor(
    private readonly original: (path: string) => Uint8Array | undefined,
    private room = Infinity,
  ) {}

  readonly open = (
    path: string,
    { writes, creates, truncates }: FileAccess,
  ): OpenFile | undefined => {
    const known = truncates ? undefined : this.changed.get(path);
    if (known) return known;
    const bytes =
      (truncates ? undefined : this.original(path)) ?? (creates ? new Uint8Array() : undefined);
    if (!bytes) return undefined;
    const file = new MemoryFile(
      writes ? bytes.slice() : bytes,
      (more) => more <= this.room && (this.room -= more) >= 0,
    );
    if (writes) {
      this.room += this.changed.get(path)?.size() ?? 0;
      this.changed.set(path, file);
    }
    return file;
  };

  get written(): WrittenFile[] {
    return [...this.changed].map(([path, { bytes, cut }]) => ({ path, bytes, cut }));
  }
}
