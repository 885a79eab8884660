// Installs Lateen outside the checkout, from `npm pack` and from a Git URL, and uses it as a user
// would. The Git URL gives what is committed. Usage: npm run conformance:package [pack|git]
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { devDependencies } from "../package.json";
import { ROOT, filesUnder, libraryEntries } from "../scripts/build/workspace";

// npm's settings for this script would otherwise point the user's npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)|^INIT_CWD$/i.test(name),
  ),
);

function run(cwd: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, {
      cwd,
      env,
      encoding: "utf8",
      stdio: "pipe",
      timeout: 600_000,
    });
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  }
}

const OWN_TEST = `import { elaborate } from "lateen";
import { Simulator } from "lateen/sim";
import { expect, test } from "vitest";
import { Counter } from "./counter.js";
${[...libraryEntries().keys()].map((entry) => `import "${entry}";`).join("\n")}

test("runs in the user's own Vitest", () => {
  const sim = new Simulator(Counter(4));
  sim.step(21);
  expect(sim.get(sim.dut.count)).toBe(5n);
  // @ts-expect-error The types are real ones, so they know the ports.
  expect(sim.dut.cuont).toBeUndefined();
  const count = elaborate(Counter()).netlist.nets.find((net) => net.name === "count");
  expect(count?.src?.file).toMatch(/counter\\.ts$/);
  expect(count?.src?.line).toBe(6);
});
`;

const VERILOG = `module threes(input clk, output reg [7:0] total = 0);
  always @(posedge clk) total <= total + 3;
endmodule
`;

function checkCommand(folder: string): void {
  const lateen = (...args: string[]): Record<string, unknown> =>
    JSON.parse(run(folder, "npx", "--no", "lateen", ...args, "--json"));
  lateen("init");
  assert.deepEqual(lateen("simulate", "counter.ts", "-c", "300").outputs, { count: "0x2c" });
  assert.equal(lateen("test", ".").passed, 1);
  writeFileSync(join(folder, "threes.v"), VERILOG);
  assert.deepEqual(lateen("simulate", "threes.v", "-c", "10").outputs, { total: "0x1e" });
  run(folder, "npx", "--no", "lateen", "show", "counter.ts", "-o", "counter.svg");
  assert.match(readFileSync(join(folder, "counter.svg"), "utf8"), /<svg[^]*pause/);
}

function checkLibrary(folder: string): void {
  writeFileSync(join(folder, "own.test.ts"), OWN_TEST);
  assert.match(run(folder, "npx", "--no", "vitest", "run", "--no-color"), /Tests +2 passed/);
  run(folder, "npx", "--no", "--", "tsc", "--skipLibCheck");
  // Lateen's own declarations, checked in full under Node's stricter resolution.
  const entries = [...libraryEntries().keys()].map((entry) => `import "${entry}";\n`);
  writeFileSync(join(folder, "entries.ts"), entries.join(""));
  const strictly = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext"];
  run(folder, "npx", "--no", "--", "tsc", ...strictly, "entries.ts");

  // Commands load their code late, so only this shows that plain Node can resolve all of it.
  const modules = filesUnder(join(folder, "node_modules/lateen/dist/lib"))
    .filter((path) => path.endsWith(".js") && !/(main|worker)\.js$/.test(path))
    .map((path) => `import "${pathToFileURL(path).href}";\n`);
  assert.ok(modules.length > 0);
  writeFileSync(join(folder, "modules.mjs"), modules.join(""));
  run(folder, process.execPath, "modules.mjs");
}

async function checkServe(folder: string): Promise<void> {
  const args = ["--no", "lateen", "serve", ".", "--port", "0", "--no-open"];
  // In a group of its own, so that the server under npx ends with it.
  const server = spawn("npx", args, {
    cwd: folder,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [printed] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const { origin, hash } = new URL(/http:\S+/.exec(String(printed))?.[0] ?? "");
    const script = /src="(.+?\.js)"/.exec(await (await fetch(origin)).text())?.[1];
    for (const path of [script, "sw.js", "licences.txt"]) {
      assert.equal((await fetch(`${origin}/${path}`)).status, 200, path);
    }
    const headers = { origin, authorization: `Bearer ${hash.split("=")[1]}` };
    const reply = await fetch(`${origin}/api/folder`, { method: "POST", headers, body: "{}" });
    assert.equal((await reply.json()).project.files["threes.v"], VERILOG);
  } finally {
    if (server.pid) process.kill(-server.pid);
  }
}

const scratch = mkdtempSync(join(tmpdir(), "lateen-package-"));
const SOURCES: Record<string, () => string> = {
  pack: () =>
    join(scratch, run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch).trim()),
  git: () => `git+${pathToFileURL(ROOT).href}#${run(ROOT, "git", "rev-parse", "HEAD").trim()}`,
};
try {
  for (const name of process.argv[2] ? [process.argv[2]] : Object.keys(SOURCES)) {
    const source = SOURCES[name]?.() ?? assert.fail(`Unknown source: ${name}`);
    const folder = join(scratch, `my design (${name})`);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), `{ "private": true, "type": "module" }\n`);
    const tools = [`vitest@${devDependencies.vitest}`, `typescript@${devDependencies.typescript}`];
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source, ...tools);
    checkCommand(folder);
    checkLibrary(folder);
    await checkServe(folder);
    console.log(`Installed from ${name}: the command, the library, its types and the site work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
