import readme from "../../../../../README.md?raw";
import { readManual } from "./pages";

const DOCS = "../../../../../docs";
const texts = import.meta.glob<string>("../../../../../docs/*.md", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const PAGES = readManual(readme, (name) => texts[`${DOCS}/${name}.md`] ?? "");
