import { problemCatalogue } from "@lateen/netlist";

export const problem = problemCatalogue({
  "endless-loop": ({ time }: { time: string }) => ({
    message: `At ${time}, this loop goes on without letting time pass`,
    fix: "Give it a delay or an event to wait for, such as #1 or @(posedge clk), on every path.",
  }),
  "endless-feedback": ({ time }: { time: string }) => ({
    message: `At ${time}, this logic keeps setting itself off without letting time pass`,
    fix: "Break the loop with a register or a delay.",
  }),
  "endless-recursion": ({ time }: { time: string }) => ({
    message: `At ${time}, tasks or functions call each other too deeply`,
    fix: "Check that the recursion ends.",
  }),
  "time-overflow": ({ limit }: { limit: string }) => ({
    message: `Time would pass ${limit}, which is 2^53 steps of the finest precision`,
    fix: "Look for a negative delay, or use a coarser precision in `timescale.",
  }),
  "too-many-updates": ({ limit }: { limit: number }) => ({
    message: `More than ${limit} nonblocking assignments wait at once`,
    fix: "Let time pass in the loop that makes them.",
  }),
  "simulation-too-large": ({ name }: { name: string }) => ({
    message: `With ${name}, the design needs more than 1 GB of memory`,
    fix: "Make the largest memory smaller, or an associative array.",
  }),
  "vector-too-wide": ({ width, limit }: { width: number; limit: number }) => ({
    message: `This works on ${width} bits at once, and the limit is ${limit}`,
    fix: "Work on parts of the vector.",
  }),
  "not-simulated": ({ construct }: { construct: string }) => ({
    message: `${construct} cannot be simulated`,
  }),
  "unknown-system-task": ({ name }: { name: string }) => ({
    message: `${name} is not a system task or function that Lateen has`,
    fix: "Check the spelling. Tasks that come from PLI or VPI libraries are not supported.",
  }),
  "bad-system-call": ({ name, needs }: { name: string; needs: string }) => ({
    message: `${name} needs ${needs}`,
  }),
  "specify-ignored": ({ module, count }: { module: string; count: number }) => ({
    severity: "warning",
    message: `The delays and timing checks of specify blocks are ignored, in ${module}${count > 1 ? ` and ${count - 1} more` : ""}`,
  }),
  "task-ignored": ({ name }: { name: string }) => ({
    severity: "warning",
    message: `${name} is ignored`,
  }),
  "file-not-read": ({ name, file }: { name: string; file: string }) => ({
    severity: "warning",
    message: `${name} cannot read ${file}`,
  }),
  "file-not-written": ({ name, file }: { name: string; file: string }) => ({
    severity: "warning",
    message: `${name} cannot write ${file}`,
  }),
  "image-does-not-fit": ({ file, dropped }: { file: string; dropped: number }) => ({
    severity: "warning",
    message: `${dropped} words of ${file} lie outside the memory`,
  }),
  "range-outside-memory": ({ name }: { name: string }) => ({
    severity: "warning",
    message: `The addresses given to ${name} lie outside the memory`,
  }),
  "no-bench": () => ({
    message: "There is no module to run",
    fix: "A bench is a module with no ports and an initial block.",
  }),
  "no-reset": ({ module }: { module: string }) => ({
    message: `${module} has no input that is named like a reset`,
    fix: "Name it rst or reset, or if it is active low, rst_n or resetn.",
  }),
  "output-unknown-after-reset": ({ path }: { path: string }) => ({
    message: `The output ${path} is unknown after reset`,
    fix: "Follow the x back to a register, and give that a reset.",
  }),
  "unknown-after-reset": ({ path }: { path: string }) => ({
    severity: "warning",
    message: `The register ${path} is unknown after reset`,
    fix: "That is harmless if it is always written before it is used.",
  }),
  "bench-unfinished": ({ time }: { time: string }) => ({
    severity: "warning",
    message: `The bench ended at ${time} without reaching a $finish`,
    fix: "Look for a wait that never ends, or end the bench with $finish.",
  }),
  "bench-error": ({ time, text }: { time: string; text: string }) => ({
    message: `At ${time}: ${text}`,
  }),
});
