import { problemCatalogue } from "@lateen/netlist";
import { HARDWARE } from "./hardware";
import { LIMITS } from "./limits";
import { MEANING } from "./meaning";
import { READING } from "./reading";

export const PROBLEMS = { ...READING, ...LIMITS, ...MEANING, ...HARDWARE };
export const problem = problemCatalogue(PROBLEMS);
