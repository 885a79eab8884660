import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";

interface Folder {
  readonly [name: string]: Folder | string | URL;
}

/** The parts of the Yosys package: its program, and the files that it expects in `/share`. */
interface Resources {
  readonly modules: { readonly "yosys.core.wasm": URL };
  readonly filesystem: { readonly share: Folder };
}

/**
 * Runs Yosys on the real disk and terminal, and gives its exit status. The package's own runner has
 * a file system in memory, which cannot know what files a script will open.
 */
export async function runYosysOnDisk(args: readonly string[]): Promise<number> {
  const bundle = createRequire(import.meta.url).resolve("@yowasp/yosys");
  const resources = pathToFileURL(join(dirname(bundle), "resources-yosys.js"));
  const { modules, filesystem } = (await import(resources.href)) as Resources;
  // Node announces that WASI is experimental, which is nothing that a user can act on.
  process.removeAllListeners("warning");
  const { WASI } = await import("node:wasi");
  const share = fs.mkdtempSync(join(tmpdir(), "lateen-yosys-"));
  try {
    writeFolder(share, filesystem.share);
    const preopens = { ...diskFolders(), "/share": share };
    const wasi = new WASI({
      version: "preview1",
      args: ["yosys", ...args],
      preopens,
      returnOnExit: true,
    });
    // Called directly from WebAssembly, Node's functions can crash when the memory has grown.
    const calls = Object.entries(wasi.wasiImport).map(([name, call]) => [
      name,
      (...values: unknown[]): unknown => call(...values),
    ]);
    const program = fs.readFileSync(modules["yosys.core.wasm"]);
    const imports = { wasi_snapshot_preview1: Object.fromEntries(calls) };
    return wasi.start((await WebAssembly.instantiate(program, imports)).instance);
  } finally {
    fs.rmSync(share, { recursive: true, force: true });
  }
}

function writeFolder(path: string, folder: Folder): void {
  fs.mkdirSync(path, { recursive: true });
  for (const [name, entry] of Object.entries(folder)) {
    if (typeof entry === "string") fs.writeFileSync(join(path, name), entry);
    else if (entry instanceof URL) fs.copyFileSync(entry, join(path, name));
    else writeFolder(join(path, name), entry);
  }
}

/** WASI has no working folder and no way up, so each start of a path is a mount of its own. */
function diskFolders(): Record<string, string> {
  const mounts: Record<string, string> = { ".": process.cwd() };
  const { root } = parse(process.cwd());
  for (let up = ".."; resolve(up) !== resolve(dirname(up)); up += "/..") mounts[up] = resolve(up);
  // It cannot tell `/lib` from `lib`, and the working folder's own comes first.
  for (const name of fs.readdirSync(root)) {
    if (!fs.existsSync(name)) mounts[`/${name}`] = join(root, name);
  }
  if (!fs.existsSync("tmp")) mounts["/tmp"] ??= tmpdir();
  return Object.fromEntries(Object.entries(mounts).filter(([, path]) => canList(path)));
}

function canList(path: string): boolean {
  try {
    fs.opendirSync(path).closeSync();
    return true;
  } catch {
    return false;
  }
}
