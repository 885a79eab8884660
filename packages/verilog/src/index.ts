// The typed tree
export type * from "./tree/design";
export type * from "./tree/expressions";
export type * from "./tree/statements";
export type * from "./tree/types";
export type * from "./tree/values";
export * from "./tree/type-queries";
