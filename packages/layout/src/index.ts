// Units, technology and the database
export * from "./database/layout";
export * from "./database/wiring";
export * from "./geometry";
export * from "./progress";
export * from "./settings";
export { readLef, type LefFile } from "./technology/lef";
export * from "./technology/process";
export * from "./technology/processes";
export * from "./technology/technology";
export * from "./units";
