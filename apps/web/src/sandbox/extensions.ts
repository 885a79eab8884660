import { caravelExtension, formalExtension, type SessionExtension } from "@lateen/project";

/** The features that need code of their own beside the user's, inside the sandbox. */
export const extensions: readonly SessionExtension[] = [caravelExtension, formalExtension];
