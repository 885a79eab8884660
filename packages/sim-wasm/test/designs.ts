import { component } from "@lateen/hdl-core";

export const Counter = component("counter", (m, width: number = 8) => {
  const en = m.input(1);
  const count = m.output(width);
  const next = m.output(width);
  m.comb(next, count.add(1));
  m.if(en, () => m.sync(count, next));
  return { en, count, next };
});

export const Adder = component("adder", (m) => {
  const a = m.input(8);
  const b = m.input(8);
  const sum = m.output(9);
  m.comb(sum, a.add(b));
  return { a, b, sum };
});

/** What a promise rejects with, or a function throws. */
export async function failureOf(work: Promise<unknown> | (() => unknown)): Promise<any> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error("nothing failed");
}
