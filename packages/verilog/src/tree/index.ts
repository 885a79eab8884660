export type * from "./design";
export type * from "./expressions";
export type * from "./statements";
export type * from "./types";
export type * from "./values";
export * from "./type-queries";
export * from "./walk";
