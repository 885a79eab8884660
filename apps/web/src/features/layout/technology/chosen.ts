import { choices } from "../choices";
import type { TechnologySummary } from "../messages";
import { BUILT_IN_SUMMARY, useTechnologies } from "./store";

export function technologyTitle({ name }: Pick<TechnologySummary, "name">): string {
  return name === BUILT_IN_SUMMARY.name ? "Built-in" : name;
}

/** The project's technology, or the name of one that this browser lacks. */
export function useChosenTechnology(): {
  technology: TechnologySummary;
  lacking: string | undefined;
} {
  const { technology: name } = choices.use();
  const technologies = useTechnologies((state) => state.technologies);
  const stored = technologies?.find((one) => one.name === name);
  return {
    technology: stored ?? BUILT_IN_SUMMARY,
    lacking: technologies && !stored ? name : undefined,
  };
}
