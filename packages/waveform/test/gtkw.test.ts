import { spawn, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireTool, scratchFolder } from "../../../testing/tools";
import {
  FEMTOSECONDS,
  VcdWriter,
  allProbes,
  writeGtkw,
  type SignalTree,
  type WaveView,
} from "../src";

const word = (name: string, width: number) => ({
  name,
  scope: 0,
  width,
  kind: "bits" as const,
  signed: false,
});
const fields = [
  { ...word("lo", 3), offset: 0 },
  { ...word("hi", 5), offset: 3 },
];
const tree: SignalTree = {
  scopes: [{ name: "top", kind: "top" }],
  signals: [
    word("clk", 1),
    word("my count", 8),
    { ...word("ram", 4), depth: 4 },
    { ...word("pair", 8), type: { kind: "struct", fields } },
  ],
};
const view: WaveView = {
  rows: [
    { path: "clk" },
    {
      group: "A\ngroup",
      rows: [
        { path: "my count", format: "signed", color: "orange" },
        { path: "my count", format: "fixed", fraction: 2 },
        { path: "ram[2][0]" },
        { path: "ram[2][3]" },
        { path: "pair.hi", format: "binary" },
        { path: "gone" },
      ],
    },
  ],
  markers: [{ name: "A", time: "70" }],
};

const SCRIPT = `for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} {
  puts "> [gtkwave::getTraceNameFromIndex $i]=[gtkwave::getTraceValueAtMarkerFromIndex $i]"
}
puts "> marker=[gtkwave::getNamedMarker A]"
gtkwave::/File/Quit
`;

test("GTKWave opens a save file with its groups, formats, fields and markers", async (context) => {
  const [gtkwave, broadwayd] = [requireTool(context, "gtkwave"), requireTool(context, "broadwayd")];
  const folder = scratchFolder();
  const probes = allProbes(tree, 4);
  const pieces: Uint8Array[] = [];
  const writer = new VcdWriter({
    tree,
    probes,
    timescale: FEMTOSECONDS,
    write: (bytes) => pieces.push(bytes),
  });
  for (const index of probes.keys()) writer.change(index, 0xf1n);
  writer.end(5000n);
  writeFileSync(join(folder, "t.vcd"), Buffer.concat(pieces));
  writeFileSync(
    join(folder, "t.gtkw"),
    writeGtkw(tree, { dumpfile: "t.vcd", view, end: 5000n, cursor: 9n }),
  );
  writeFileSync(join(folder, "t.tcl"), SCRIPT);

  // GTK's Broadway server stands in for a screen. It listens on no port.
  const env = {
    ...process.env,
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    GDK_BACKEND: "broadway",
    BROADWAY_DISPLAY: ":7",
  };
  const screen = spawn(broadwayd, ["--unixsocket", join(folder, "http"), ":7"], {
    env,
    stdio: "ignore",
  });
  context.onTestFinished(() => void screen.kill());
  await expect.poll(() => existsSync(join(folder, "http")), { timeout: 30_000 }).toBe(true);
  const { stdout } = spawnSync(gtkwave, ["-S", "t.tcl", "t.gtkw"], {
    env,
    cwd: folder,
    encoding: "utf8",
    timeout: 60_000,
  });
  expect(stdout.match(/(?<=^> ).*/gm)).toEqual([
    "clk=1",
    "A group=",
    "my_count[7:0]=-15",
    "my_count[7:0]=-3.75",
    "ram[2][0]=1",
    "ram[2][3]=0",
    "hi=11110",
    "A group=",
    "marker=70",
  ]);
});
