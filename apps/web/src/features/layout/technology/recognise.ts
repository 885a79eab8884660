import type { DroppedFile } from "../../../shell/feature";

/** A zip lists its files' names, unpacked, at its end. */
const LISTING_BYTES = 8 * 2 ** 20;

const RULES = /\.tlef|tech[\w.-]*\.lef|lateen-process\.json/i;
const DRAWINGS = /\.gds/i;
const DESIGN = /lateen\.json|info\.yaml/;

/** Whether a drop holds a technology's rules and its cells, and is not somebody's project. */
export async function looksLikePdk(files: readonly DroppedFile[]): Promise<boolean> {
  // Loose LEF files beside a DEF file are there to show it.
  if (files.some(({ path }) => /^[^/]*\.def(\.gz)?$/i.test(path))) return false;
  const [only] = files;
  const isZip = only && files.length === 1 && /\.zip$/i.test(only.path);
  const names = isZip
    ? await only.file
        .slice(-LISTING_BYTES)
        .text()
        .catch(() => "")
    : files.map(({ path }) => path).join("\n");
  return RULES.test(names) && DRAWINGS.test(names) && !DESIGN.test(names);
}
