import { problemCatalogue } from "@lateen/netlist";

export const problem = problemCatalogue({
  "bad-memory-image": ({ word, radix }: { word: string; radix: string }) => ({
    message: `${JSON.stringify(word)} is not a ${radix} word`,
    fix: "Write bare digits, with white space between words and @ before an address.",
  }),
});
