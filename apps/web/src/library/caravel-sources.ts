export default import.meta.glob<string>("../../../../packages/caravel-model/src/**/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});
