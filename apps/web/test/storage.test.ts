import "fake-indexeddb/auto";
import { createProject } from "@lateen/project";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import * as library from "../src/features/projects/storage/library";
import { Syncer } from "../src/features/projects/storage/syncer";
import { thinned } from "../src/features/projects/storage/versions";

const quiet = { merged() {}, settled() {} };
const tabOn = async (id) => {
  const { project, home } = await library.readProject(id);
  return new Syncer(home, project, quiet);
};
const write = (tab, path, text) =>
  tab.edit({ ...tab.latest, files: { ...tab.latest.files, [path]: text } });

afterEach(() => void vi.useRealTimers());

test("tabs that type and save in any order end up alike, and lose no word", async () => {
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
      for (const word of words) expect(Object.values(files).join()).toContain(`<${word}>`);
    },
  );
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
