import { Computer, loadIsa } from "lateen/isa";
import description from "./hamming.md" with { type: "bytes" };
import bytes from "./nearest.s" with { type: "bytes" };

export const isa = loadIsa({ "hamming.md": description });
export const program = isa.load(bytes, { file: "nearest.s" });

// A whole processor, generated from the description, with the program in its RAM.
export default Computer(program);
