// The typed tree, and its walks
export * from "./tree";

// Four-state values
export * from "./values";
