// The examples' own benches, which `test` hands to Vitest as it would in a user's project.
import "../../../examples/blinky/blinky.test";
import "../../../examples/rv32i/computer.test";
import "../../../examples/fifo-bug/fifo.test";
