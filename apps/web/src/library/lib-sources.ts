export default import.meta.glob<string>("../../../../packages/hdl-lib/src/**/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});
