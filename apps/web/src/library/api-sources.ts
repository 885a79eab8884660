export default import.meta.glob<string>("../../../../api/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});
