import { FORMAT, type Project } from "./project";

const FORMAT_1 = {
  project: ["name", "title", "description", "files", "folders", "top", "verilog", "views"],
  top: ["file", "name"],
  verilog: ["defines", "parameters", "includeDirs"],
};

function hasOnly(object: object, keys: readonly string[]): boolean {
  return Object.entries(object).every(([key, value]) => value === undefined || keys.includes(key));
}

/** The oldest format that holds all of a project. A release of that format cannot harm it. */
export function oldestFormat(project: Project): number {
  const fits =
    hasOnly(project, FORMAT_1.project) &&
    hasOnly(project.top, FORMAT_1.top) &&
    hasOnly(project.verilog, FORMAT_1.verilog) &&
    Object.values(project.files).every((content) => typeof content === "string");
  return fits ? 1 : FORMAT;
}
