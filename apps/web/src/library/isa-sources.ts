export default import.meta.glob<string>("../../../../packages/isa/src/**/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});
