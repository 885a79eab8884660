// What `import ... from "lateen/yosys"` gives: exports that Yosys writes, for scripts under Node.
export { toCxxrtl, type CxxrtlOptions } from "@lateen/yosys";
