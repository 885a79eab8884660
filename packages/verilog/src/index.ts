// The typed tree, and its walks
export * from "./tree";

// Four-state values
export * from "./values";

// Sources to the typed tree
export { elaborate, elaborateLibrary, type ElaborateOptions } from "./elaborate/elaborate";
export { typeName } from "./elaborate/type-names";
export { readSources, type Library } from "./library/library";
export { instantiatedNowhere, modulesUnder } from "./library/survey";
export { FileFinder, type Sources } from "./source/files";

// The typed tree to a netlist
export { lowerDesign, type LowerOptions, type Lowered } from "./lower/lower";
// Evaluating the typed tree
export { ruleFor } from "./evaluate/pure";

// Choosing a top, and building it
export { bystanderWarnings, errorsHiding } from "./hardware/bystanders";
export { buildHardware, readSourcesAndCells, type HardwareOptions } from "./hardware/hardware";
export { escapedName } from "./hardware/liberty-cells";
export { outlineModules, type ModuleOutline } from "./hardware/outline";
export { chooseTop, rootModules } from "./hardware/top";
export { problem } from "./problems";
