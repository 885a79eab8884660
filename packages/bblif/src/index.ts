export type { Network } from "./network";
export { readBblif } from "./read";
export { networkFromBlif, networkToBlif } from "./text";
export { writeBblif } from "./write";
