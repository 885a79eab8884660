import { problemCatalogue } from "@lateen/netlist";

interface InPass {
  pass: string;
}

export const passProblem = problemCatalogue({
  "pass-warning": ({ pass, text }: InPass & { text: string }) => ({
    severity: "warning",
    message: `${pass}: ${text}`,
  }),
  "pass-failed": ({ pass, text }: InPass & { text: string }) => ({ message: `${pass}: ${text}` }),
  "pass-selection": ({ expression, fault }: { expression: string; fault: string }) => ({
    message: `cannot select "${expression}": ${fault}`,
  }),
  "pass-unknown-id": ({ what, id }: { what: string; id: string }) => ({
    message: `the design has no ${what} ${id}`,
  }),
  "pass-unsound": ({ pass, fault }: InPass & { fault: string }) => ({
    message: `${pass} left a broken netlist: ${fault}`,
    fix: "Each net needs one driver. A cell has the fields of its type, with bits as a bigint, and reads only its own scope.",
  }),
  "pass-option": ({ pass, option, known }: InPass & { option: string; known: string }) => ({
    message: `${pass} has no option ${option}`,
    fix: known === "" ? "It takes none." : `Its options are ${known}.`,
  }),
  "pass-option-type": (args: InPass & { option: string; wanted: string; given: string }) => ({
    message: `the option ${args.option} of ${args.pass} is a ${args.wanted}, not ${args.given}`,
  }),
  "pass-async": ({ pass }: InPass) => ({
    message: `${pass} returned a promise`,
    fix: "A pass does all its work before it returns. Await what it needs at the top of its file.",
  }),
  "not-a-pass": ({ file, name }: { file: string; name: string }) => ({
    message: `the ${name} export of ${file} is not a pass`,
    fix: 'Write: export default pass("name", (design) => { ... });',
  }),
  "no-pass-file": ({ file }: { file: string }) => ({
    message: `the pass ${file} does not exist`,
    fix: "Restore the file, or take it off the list of passes.",
  }),
});
