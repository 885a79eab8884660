/** Picks, by their paths alone, the few files of a PDK that a run needs. */

export const DESCRIPTION_FILE = "lateen-process.json";

export interface ChosenFiles {
  readonly technologyLef: string | undefined;
  readonly cellLefs: readonly string[];
  readonly gds: readonly string[];
  /** The typical corner first. */
  readonly liberty: readonly string[];
  readonly description: string | undefined;
}

/** The cell libraries that Lateen has descriptions of, as an installed PDK names their folders. */
const LIBRARY_FOLDER = /^(.*\/)?(sky130_fd_sc_hd|sg13g2_stdcell|sky130hd|ihp-sg13g2)\//;
/** Pads, memories and other blocks, which the design asks for if it needs them. */
const NOT_CELLS =
  /(^|[/_.-])(io|sky130io|pad|bondpad|rm|sram|ram\d*|dffram|macros?|chameleon)([/_.-]|$)/i;
const TYPICAL = /(^|[_.-])(tt|typ|typical|nom)([_.-]|$)/i;

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const hasExtension = (path: string, ...extensions: string[]): boolean =>
  extensions.some((extension) => path.toLowerCase().replace(/\.gz$/, "").endsWith(extension));
const isTechnologyLef = (path: string): boolean =>
  hasExtension(path, ".tlef") || (hasExtension(path, ".lef") && /tech/i.test(baseName(path)));

/** Whether a PDK could need this file, so that a folder's other files need not even be listed. */
export function couldBePdkFile(path: string): boolean {
  if (/(^|\/)(\.[^/]*|__MACOSX)\//.test(path) || baseName(path).startsWith(".")) return false;
  return hasExtension(path, ".lef", ".tlef", ".gds", ".gds2", ".lib", DESCRIPTION_FILE);
}

/** Typical before other corners, then shallow before deep. */
function preferred(paths: readonly string[]): string[] {
  const rank = (path: string): number =>
    (TYPICAL.test(baseName(path)) ? 0 : 1000) +
    (/ccsnoise|pwrlkg/i.test(path) ? 500 : 0) +
    // Of typical corners, those at room temperature and the core's usual supply.
    (/25C/i.test(path) ? 0 : 100) +
    path.split("/").length;
  return paths.toSorted((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

/** Of a tree with many libraries, the folder of the one to use; otherwise the whole tree. */
function libraryRoot(paths: readonly string[]): string {
  const roots = paths
    .filter(isTechnologyLef)
    .flatMap((path) => LIBRARY_FOLDER.exec(path)?.[0] ?? [])
    .filter((root) => paths.some((path) => path.startsWith(root) && hasExtension(path, ".gds")));
  const isSky130 = (root: string): number => Number(root.includes("sky130"));
  return roots.sort((a, b) => isSky130(b) - isSky130(a) || (a < b ? -1 : 1))[0] ?? "";
}

export function choosePdkFiles(allPaths: readonly string[]): ChosenFiles {
  const candidates = allPaths.filter(couldBePdkFile);
  const [description] = preferred(candidates.filter((path) => path.endsWith(DESCRIPTION_FILE)));
  const root = description?.slice(0, -DESCRIPTION_FILE.length) ?? libraryRoot(candidates);
  const inside = candidates.filter((path) => path.startsWith(root));
  const shared = commonFolder(inside);
  const paths = inside.filter((path) => !NOT_CELLS.test(path.slice(shared.length)));
  const lefs = paths.filter((path) => hasExtension(path, ".lef") && !isTechnologyLef(path));
  const liberty = (among: string[]): string[] => among.filter((path) => hasExtension(path, ".lib"));
  return {
    technologyLef: preferred(paths.filter(isTechnologyLef))[0],
    // A later file's cell replaces an earlier one's, so the merged file has the last word.
    cellLefs: lefs.sort((a, b) => Number(/merged/.test(a)) - Number(/merged/.test(b))),
    gds: paths.filter((path) => hasExtension(path, ".gds", ".gds2")).sort(),
    liberty: preferred(liberty(paths).length > 0 ? liberty(paths) : liberty(candidates)),
    description,
  };
}

/** Every file that `loadPdk` may read of these, taking only the likeliest Liberty files. */
export function neededPdkFiles(allPaths: readonly string[], libertyFiles = 1): string[] {
  const { technologyLef, cellLefs, gds, liberty, description } = choosePdkFiles(allPaths);
  const all = [technologyLef, ...cellLefs, ...gds, ...liberty.slice(0, libertyFiles), description];
  return all.filter((path) => path !== undefined);
}

/** The name of the folder that was given says nothing of the files in it. */
function commonFolder(paths: readonly string[]): string {
  let folder = paths[0]?.slice(0, paths[0].lastIndexOf("/") + 1) ?? "";
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}
