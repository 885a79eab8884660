declare module "virtual:sandbox-bundle" {
  /** `worker.ts` and all that it imports, as one classic script. */
  const script: string;
  export default script;
}

declare module "virtual:event-engine" {
  /** `event-engine.ts` as a CommonJS module that requires `@lateen/netlist`. */
  const script: string;
  export default script;
}
