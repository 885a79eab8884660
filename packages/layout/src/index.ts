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

// The flow, and its text files
export {
  connectionsOf,
  pinPosition,
  type Connections,
  type InstancePin,
} from "./database/connections";
export { layoutFromGates } from "./database/from-gates";
export { FIRST_WIRE, gatesOf, type LayoutGates } from "./database/to-gates";
export type { Floorplan } from "./floorplan/floorplan";
export { TILES, tileTemplate } from "./floorplan/tiles";
export { layoutProblem } from "./problems";
export type { Routing } from "./route/route";
export { LayoutRun } from "./run";
export { summarise, type LayoutSummary } from "./summary";
export { writeDef } from "./write/def";
export { writeLef } from "./write/lef";
export { withPortableNames } from "./write/names";

// Files: GDS, DEF and PDKs
export { builtInLef, builtInPdk } from "./built-in/built-in";
export { BUILT_IN, METALS as BUILT_IN_METALS } from "./built-in/rules";
export { readDef } from "./def/read-def";
export { layoutToGds } from "./gds/from-layout";
export { missingCells, topCells } from "./gds/hierarchy";
export * from "./gds/library";
export { readGds } from "./gds/read";
export { MOST_LAYOUT_BYTES, refuseIfTooLarge, unpacked } from "./gds/unpack";
export { writeGds } from "./gds/write";
export { couldBePdkFile, neededPdkFiles } from "./pdk/choose-files";
export { SKY130_DOWNLOAD, downloadPinned, type PinnedFiles } from "./pdk/download";
export { loadPdk, withZipsOpened } from "./pdk/load";
export type { Pdk, PdkFile } from "./pdk/pdk";

// Checks and extraction, on the shapes that are written
export { checkLayout } from "./check/check";
export { circuitOf } from "./check/circuit-of";
export { traceLayout, type Circuit, type DrawnLayout } from "./check/trace";
export type { CheckKind, CheckReport, Violation } from "./check/violations";
export { extractParasitics, type Parasitics } from "./extract/extract";
export { writeSpef } from "./extract/write-spef";

// What a viewer draws, and asks of it
export * from "./view/connections";
export { densityMap } from "./view/density";
export * from "./view/queries";
export * from "./view/scene";
export { bareTechnology, namesInCommon, sceneOfDef } from "./view/scene-of-def";
export { sceneOfGds } from "./view/scene-of-gds";
export { sceneOfLayout } from "./view/scene-of-layout";
