import { existsSync } from "node:fs";
import { InvalidArgumentError, type Command } from "commander";
import { packagePath } from "../frame/installation";
import { wholeNumber } from "../frame/options";
import { UsageError } from "../frame/output";
import { openBrowser } from "../serve/open-browser";

/** Fixed, because a browser keeps the projects of each port apart. */
const DEFAULT_PORT = 7400;

export function registerServe(program: Command): void {
  program
    .command("serve")
    .description("open the IDE from this computer, editing a folder if one is given")
    .argument("[folder]", "edit this folder on disk instead of projects kept in the browser")
    .option(
      "--port <number>",
      `listen here; 0 takes any free port (default: ${DEFAULT_PORT})`,
      port,
    )
    .option("--no-open", "print the address without opening a browser")
    .action(serve);
}

function port(text: string): number {
  const number = wholeNumber(text);
  if (number > 65535) throw new InvalidArgumentError("Ports end at 65535.");
  return number;
}

async function serve(
  path: string | undefined,
  options: { port?: number; open: boolean },
): Promise<void> {
  const { ServedFolder } = await import("../serve/folder");
  const { startServer } = await import("../serve/server");
  const folder = path === undefined ? undefined : new ServedFolder(path);
  const site = packagePath("dist", "site");
  if (!existsSync(site)) throw new Error("The page is not built yet. Run: npm run build");

  const wanted = options.port ?? DEFAULT_PORT;
  const server = await startServer({ site, folder, port: wanted }).catch((error) => {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
    if (options.port !== undefined) {
      throw new UsageError(`port ${wanted} is in use or reserved; choose another with --port`);
    }
    console.error(
      `Port ${wanted} is in use. Projects kept in the browser there will not show here.`,
    );
    return startServer({ site, folder, port: 0 });
  });
  // With a listener, a signal waits for the save that is under way.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.kill(process.pid, signal));
  }
  console.log(`Lateen is at ${server.url}`);
  console.log(`${folder ? `Editing ${folder.root}. ` : ""}Press Ctrl+C to stop.`);
  if (options.open) openBrowser(server.url);
}
