import { dirname, resolve } from "node:path";
import { modulesUnder, type Library } from "@lateen/verilog";

/** Only the files that a top may need, with macros first and each package before its users. */
export function filesForPeer(library: Library, top: string): string[] {
  const ordered = new Set(
    library.files.filter(({ definitions }) => definitions.length === 0).map(({ path }) => path),
  );
  const started = new Set<string>();
  const add = (path: string | undefined): void => {
    if (path === undefined || started.has(path)) return;
    started.add(path);
    for (const [, name = ""] of library.finder.read(path).matchAll(/(\w+)\s*::/g))
      add(library.packages.get(name)?.[0]?.file.path);
    ordered.add(path);
  };
  for (const { name } of modulesUnder(library, [top]))
    add(library.modules.get(name)?.[0]?.file.path);
  return [...ordered];
}

/** Only where includes were found, since Verilator also looks there for modules. */
export function includeFlags({ files }: Library): string[] {
  const folders = files.flatMap(({ footprint }) =>
    footprint.included.map((path) => dirname(resolve(path))),
  );
  return [...new Set([...folders, ...folders.map((folder) => dirname(folder))])].map(
    (folder) => `-I${folder}`,
  );
}
