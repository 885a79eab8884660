import { caravelExtension } from "@lateen/caravel-session";
import { formalExtension } from "@lateen/formal";
import type { SessionExtension } from "@lateen/session";
import { programExtension } from "./program-extension";

/** The features that need code of their own beside the user's, inside the sandbox. */
export const extensions: readonly SessionExtension[] = [
  programExtension,
  caravelExtension,
  formalExtension,
];
