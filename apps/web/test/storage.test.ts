import "fake-indexeddb/auto";
import { createProject } from "@lateen/project";
import { editsBetween, mapOffset } from "@lateen/text";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { replayJournals, writeJournal } from "../src/features/projects/storage/journal";
import * as library from "../src/features/projects/storage/library";
import { NoAnswer, Syncer } from "../src/features/projects/storage/syncer";
import { thinned } from "../src/features/projects/storage/versions";

const quiet = { merged() {}, settled() {} };
const tabOn = async (id) => {
  const { project, home } = await library.readProject(id);
  return new Syncer(home, project, quiet);
};
const write = (tab, path, text) =>
  tab.edit({ ...tab.latest, files: { ...tab.latest.files, [path]: text } });

afterEach(() => void vi.useRealTimers());

test("tabs that type and save in any order end up alike, and lose no word nor make a conflict", async () => {
  let run = 0;
  const step = fc.tuple(fc.nat(2), fc.constantFrom("a", "b", "save", "start saving"));
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 10, maxLength: 30 }),
    async (steps) => {
      const id = `race ${run++}`;
      await library.addProject(id, createProject({ name: id, files: { a: "", b: "" } }));
      const tabs = [await tabOn(id), await tabOn(id), await tabOn(id)];
      const words = [];
      for (const [index, action] of steps) {
        const tab = tabs[index];
        if (action === "save") await tab.sync();
        else if (action === "start saving")
          await Promise.race([tab.sync(), new Promise(setImmediate)]);
        else write(tab, action, `${tab.latest.files[action]}<${words.push(words.length) - 1}>`);
      }
      for (const tab of [...tabs, ...tabs, ...tabs]) expect(await tab.sync()).toBe(true);

      const { files } = (await library.readProject(id)).project;
      for (const tab of tabs) expect(tab.latest.files).toEqual(files);
      expect(Object.keys(files)).toEqual(["a", "b"]);
      const found =
        Object.values(files)
          .join("")
          .match(/<\d+>|[^]/g) ?? [];
      expect(found.sort()).toEqual(words.map((word) => `<${word}>`).sort());
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

let typingRuns = 0;
const typingSteps = fc.array(
  fc.tuple(fc.nat(1), fc.constantFrom("type", "type", "save", "start saving")),
  { minLength: 10, maxLength: 24 },
);

/** Two tabs type from one place, each starting by typing over `selected`. */
async function typeInTwoTabs(steps, selected) {
  const id = `place ${typingRuns++}`;
  await library.addProject(id, createProject({ name: id, files: { a: `// ${selected}\n` } }));
  const typists = [];
  for (const keys of ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]) {
    const { project, home } = await library.readProject(id);
    const typed = selected && keys[0];
    const typist = { keys, typed, text: `// ${typed}\n`, caret: 3 + typed.length, tab: undefined };
    const merged = ({ files }) => {
      typist.caret = mapOffset(typist.caret, editsBetween(typist.text, files.a));
      typist.text = files.a;
    };
    typists.push(Object.assign(typist, { tab: new Syncer(home, project, { ...quiet, merged }) }));
    write(typist.tab, "a", typist.text);
  }
  for (const [index, action] of steps) {
    const typist = typists[index];
    if (action === "save") await typist.tab.sync();
    else if (action !== "type") await Promise.race([typist.tab.sync(), new Promise(setImmediate)]);
    else {
      const key = typist.keys[typist.typed.length];
      typist.text = typist.text.slice(0, typist.caret) + key + typist.text.slice(typist.caret++);
      typist.typed += key;
      write(typist.tab, "a", typist.text);
    }
  }
  for (const { tab } of [...typists, ...typists, ...typists]) await tab.sync();
  const { files } = (await library.readProject(id)).project;
  return { files, typed: typists.map(({ typed }) => typed) };
}

test("two tabs that type at the very same place each keep their own text together", async () => {
  const property = fc.asyncProperty(typingSteps, async (steps) => {
    const { files, typed } = await typeInTwoTabs(steps, "");
    expect(
      [typed, typed.toReversed()].map((each) => ({ a: `// ${each.join("")}\n` })),
    ).toContainEqual(files);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("two tabs that type over one word, and type on, make one conflict and lose no key", async () => {
  const property = fc.asyncProperty(typingSteps, async (steps) => {
    const { files, typed } = await typeInTwoTabs(steps, "42");
    expect(Object.keys(files)).toEqual(["a", "a.conflict"]);
    for (const key of typed.join("")) expect(Object.values(files).join()).toContain(key);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("steady typing is saved within a second", async () => {
  vi.useFakeTimers();
  let stored = "";
  const home = { exchange: async (_, change) => ((stored = change.files[0].to), {}) };
  const tab = new Syncer(home, createProject(), quiet);
  for (let typed = 1; typed <= 100; typed++) {
    write(tab, "a", "x".repeat(typed));
    await vi.advanceTimersByTimeAsync(50);
    expect((typed - stored.length) * 50).toBeLessThan(1000);
  }
});

test("an edit brings back a project that another tab has deleted, even for good", async () => {
  await library.addProject("gone", createProject({ name: "gone", files: { a: "1", b: "2" } }));
  const tab = await tabOn("gone");
  await library.eraseProject("gone");
  await tab.sync();
  await expect(library.readProject("gone")).rejects.toThrow("not in this browser's storage");
  write(tab, "a", "3");
  await tab.sync();
  expect((await library.readProject("gone")).project.files).toEqual({ a: "3", b: "2" });
});

test("only projects deleted over 30 days ago are erased", async () => {
  for (const days of [29, 31]) {
    await library.addProject(`${days}`, createProject());
    await library.markProject(`${days}`, { deletedAt: Date.now() - days * 86_400_000 });
  }
  await library.emptyOldTrash();
  const deleted = (await library.listProjects()).filter((record) => record.deletedAt);
  expect(deleted.map(({ id }) => id)).toEqual(["29"]);
});

test("versions thin out with age, keeping the first and the newest", () => {
  let versions = [];
  for (let time = 1; time <= 1000; time++)
    versions = thinned([...versions, { time, size: 1, label: "" }]);
  const times = versions.map(({ time }) => time);
  expect(times).toHaveLength(50);
  expect([times[0], ...times.slice(-3)]).toEqual([1, 998, 999, 1000]);
  expect(times.filter((time) => time < 600).length).toBeGreaterThan(3);
});

test("an edit follows a file that another tab has moved", async () => {
  await library.addProject(
    "moved",
    createProject({ files: { "d/a.ts": "1\n", "b.ts": `import "./d/a";` } }),
  );
  const [mover, typist] = [await tabOn("moved"), await tabOn("moved")];
  write(typist, "d/a.ts", "1\n2\n");
  await mover.move({ from: "d", to: "e" });
  await expect(mover.move({ from: "e/a.ts", to: "b.ts" })).rejects.toThrow("already exists");
  for (const tab of [typist, mover]) {
    await tab.sync();
    expect(tab.latest.files).toEqual({ "e/a.ts": "1\n2\n", "b.ts": `import "./e/a";` });
  }
});

test("a save that was stored but not answered is not made twice", async () => {
  await library.addProject("unanswered", createProject({ files: { a: "" } }));
  const { project } = await library.readProject("unanswered");
  let answers = false;
  const exchange = async (base, change) => {
    const stored = await new library.LibraryHome("unanswered").exchange(base, change);
    if (!answers) throw new NoAnswer();
    return stored;
  };
  const tab = new Syncer({ exchange }, project, quiet);
  write(tab, "a", "one");
  await tab.sync();
  write(tab, "a", "one two");
  answers = true;
  await tab.sync();
  expect((await library.readProject("unanswered")).project.files).toEqual({ a: "one two" });
});

test("a project leaves format 1 only when it must, and whole or not at all", async () => {
  const formatOf = async () => (await library.listProjects()).find(({ id }) => id === "old").format;
  await library.addProject("old", createProject({ files: { a: "1" } }));
  const tab = await tabOn("old");
  write(tab, "a", "2");
  await tab.sync();
  expect(await formatOf()).toBe(1);

  write(tab, "a", "3");
  write(tab, "rom", Uint8Array.of(0, 13));
  const { put } = IDBObjectStore.prototype;
  const interrupted = vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (
    ...args
  ) {
    if (this.name === "projects") throw new DOMException("", "QuotaExceededError");
    return put.apply(this, args);
  });
  expect(await tab.sync()).toBe(false);
  interrupted.mockRestore();
  expect([await formatOf(), (await tabOn("old")).latest.files]).toEqual([1, { a: "2" }]);
  await tab.sync();
  expect([await formatOf(), (await tabOn("old")).latest.files]).toEqual([2, tab.latest.files]);
});

test("what closed tabs left unsaved is merged once, a tab of format 1 among them", () => {
  const storage = Object.create({
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => (storage[key] = value),
    removeItem: (key) => delete storage[key],
  });
  vi.stubGlobal("localStorage", storage).stubGlobal("window", { localStorage: storage });
  const change = (from, to) => ({ files: [{ path: "a", from, to }], settings: {} });
  storage["lateen.v1.journal.p"] = JSON.stringify([
    change("x\n", "o\nx\n"),
    change("o\nx\n", "old\nx\n"),
  ]);
  const once = replayJournals("p", createProject({ files: { a: "x\n" } })).project;
  expect(replayJournals("p", once).project.files).toEqual({ a: "old\nx\n" });

  writeJournal("p", [change("x\n", "x\nnew\n")]);
  writeJournal("p2", [change("x\n", "other")]);
  const replayed = replayJournals("p", createProject({ files: { a: "x\n" } }));
  expect(replayed.project.files).toEqual({ a: "old\nx\nnew\n" });
  replayed.forget();
  expect(Object.keys(storage)).toHaveLength(1);
  vi.unstubAllGlobals();
});
