// Runs a program from a file. Dropping an ELF on the page puts its name here, and makes this the top.
import { rv32im } from "lateen/isa";
import { Computer } from "./computer";
import bytes from "./primes.s" with { type: "bytes" };

const RAM_BYTES = 0x4_0000;

export const program = rv32im.load(bytes, { file: "primes.s" });

// The RAM repeats through the addresses, so the program may be linked anywhere.
const base = program.base - (program.base % BigInt(RAM_BYTES));
const depth = RAM_BYTES / 4;

export default Computer(program.words({ base, depth }), depth, program.entry);
