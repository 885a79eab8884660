import type { ReactNode } from "react";
import { Tabs } from "../../ui";
import { EquivalencePage } from "./EquivalencePage";
import "./formal.css";
import { PropertiesPage } from "./PropertiesPage";
import { changeFormal, formalView } from "./settings";
import { TruthPage } from "./TruthPage";

const PAGES = [
  { value: "properties", label: "Properties" },
  { value: "equivalence", label: "Equivalence" },
  { value: "truth", label: "Truth table" },
] as const;

export default function FormalPanel(): ReactNode {
  const { page } = formalView.use();
  return (
    <Tabs
      label="Kind of proof"
      value={page}
      options={PAGES}
      onChange={(next) => changeFormal({ page: next })}
    >
      {page === "properties" && <PropertiesPage />}
      {page === "equivalence" && <EquivalencePage />}
      {page === "truth" && <TruthPage />}
    </Tabs>
  );
}
