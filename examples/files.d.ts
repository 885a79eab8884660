// The examples import these with { type: "bytes" }.
declare module "*.s" {
  const bytes: Uint8Array;
  export default bytes;
}
declare module "*.md" {
  const bytes: Uint8Array;
  export default bytes;
}
