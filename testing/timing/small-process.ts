import { illustrativeLiberty } from "@lateen/gates";

const scaled = (text: string): string =>
  text.replace(/-?\d*\.?\d+(?![\w.])/g, (number) =>
    String(Number((100 * Number(number)).toPrecision(8))),
  );

/**
 * The illustrative cells in the style of ASAP7: in picoseconds and femtofarads, with slews from 10 to
 * 90%, a range for each capacitance, no wire-load model, and the registers in a file of their own.
 */
export function smallProcessLiberties(): string[] {
  const text = illustrativeLiberty()
    .replace('"1ns"', '"1ps"')
    .replace(/capacitive_load_unit \(.*?\)/, "capacitive_load_unit (1, ff)")
    .replace(/default_wire_load : .*?;/, "")
    .replace(/(slew_lower_\w+ : )20/g, "$110")
    .replace(/(slew_upper_\w+ : )80/g, "$190")
    .replace(/(?<=(?:index_\d|values) \()[^)]*/g, scaled)
    .replace(/(?<=direction : input; )capacitance : (.*?);/g, (_, size: string) => {
      const [most, least] = [1, 0.6].map((share) => scaled(String(share * Number(size))));
      return `capacitance : ${most}; rise_capacitance_range (${least}, ${most}); fall_capacitance_range (${least}, ${most});`;
    });
  const [head = "", ...cells] = text.slice(0, text.lastIndexOf("}")).split(/(?=^ {2}cell \()/m);
  return ["logic", "registers"].map((part) => {
    const own = cells.filter((cell) => /\b(ff|latch) \(/.test(cell) === (part === "registers"));
    return `${head.replace(/library \(.*?\)/, `library (small_${part})`)}${own.join("")}}\n`;
  });
}
