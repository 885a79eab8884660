// What users' programs and scripts rely on. After a deliberate addition, run `npm run api:update`
// and review the difference: a line that changes or goes is a break.
import { Command } from "commander";
import { expect, test } from "vitest";
import { apiReports } from "../../../scripts/build/api-report";
import { commands } from "../src/commands";

test("the library's names and types are those of the checked-in report", async () => {
  const reports = apiReports();
  expect(reports.get("index")).toContain("export function component");
  for (const [name, report] of reports) {
    await expect(report).toMatchFileSnapshot(`../../../api/report/${name}.txt`);
  }
});

test("the commands and their flags are those of the checked-in report", async () => {
  const program = new Command("lateen").enablePositionalOptions();
  for (const register of commands) register(program);
  const report = program.commands.map((command) => {
    const flags = command.options.map((option) => `  ${option.flags}\n`).sort();
    return `lateen ${command.name()} ${command.usage()}\n${flags.join("")}`;
  });
  await expect(report.sort().join("\n")).toMatchFileSnapshot("../../../api/report/command.txt");
});
