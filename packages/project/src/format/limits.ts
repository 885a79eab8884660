const MB = 1 << 20;

/** The limits of projects, zips and links. docs/formats.md states them. */
export const LIMITS = {
  /** Roomy enough for a foundry's Liberty file. */
  fileBytes: 16 * MB,
  projectBytes: 64 * MB,
  files: 2000,
  pathLength: 240,
  /** Beyond this, common chat tools cut or refuse a message. */
  chatLinkLength: 2000,
  /** Half of what Chromium takes for a URL, and all that Firefox does. */
  linkLength: 1_000_000,
  linkInflatedBytes: 16 * MB,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  const [size, unit] = bytes < MB ? [bytes / 1024, "kB"] : [bytes / MB, "MB"];
  return `${Number(size.toFixed(1))} ${unit}`;
}
