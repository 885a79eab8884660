declare module "virtual:sandbox-bundle" {
  /** `worker.ts` and all that it imports, as one classic script. */
  const script: string;
  export default script;
}
