import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** Build tools of which some code ends up in the site. */
const SHIPPED_TOOLS =
  /node_modules\/(assemblyscript|vite-plugin-pwa|workbox-(core|expiration|precaching|routing|strategies|window))$/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotice)/i;

interface LockedPackage {
  readonly version?: string;
  readonly license?: string;
  readonly dev?: boolean;
  readonly link?: boolean;
}

/**
 * Adds `licences.txt` to the site. It goes by the lock file and not by the bundle, because the
 * workers, the sandbox and the fonts are each bundled apart.
 */
export function licences(root: string): Plugin {
  return {
    name: "lateen:licences",
    generateBundle() {
      this.emitFile({ type: "asset", fileName: "licences.txt", source: licenceText(root) });
    },
  };
}

function licenceText(root: string): string {
  const read = (...parts: string[]): string => readFileSync(join(root, ...parts), "utf8").trim();
  const locked: Record<string, LockedPackage> = JSON.parse(read("package-lock.json")).packages;
  const sections = Object.entries(locked)
    .filter(
      ([path, { dev, link }]) =>
        (path.includes("node_modules/") && !dev && !link) || SHIPPED_TOOLS.test(path),
    )
    .filter(([path]) => existsSync(join(root, path)))
    .map(([path, { version, license = "see below" }]) => {
      const name = path.split("node_modules/").at(-1);
      const notices = readdirSync(join(root, path), { withFileTypes: true })
        .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
        .map((entry) => read(path, entry.name));
      const { author, homepage } = JSON.parse(read(path, "package.json"));
      const credit = [author?.name ?? author, homepage].filter(Boolean).join(", ");
      return [`${name} ${version} (${license})`, credit, ...notices].filter(Boolean).join("\n\n");
    });
  const heading = `Lateen, and the software that it is built with\n\n${read("LICENSE")}`;
  const inYosys = read("apps/web/build/yosys-notice.txt");
  // The mark makes browsers read it as UTF-8 whatever the host says.
  return `\ufeff${[heading, ...sections, inYosys].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}
