export * from "./convert";
export * from "./digits";
export * from "./format";
export * from "./functions";
export * from "./image";
export * from "./operators";
export * from "./vector";
