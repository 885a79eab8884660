import { choose, component } from "lateen";

/** Moves bytes and halfwords between a register and their lanes of the bus. */
export const Lanes = component("lanes", (m) => {
  const funct3 = m.input(3);
  const offset = m.input(2);
  const fromRegister = m.input(32);
  const fromBus = m.input(32);
  const toBus = m.output(32);
  const mask = m.output(4);
  const toRegister = m.output(32);
  const misaligned = m.output(1);

  m.switch(funct3.slice(0, 2))
    .case(0, () => {
      m.comb(toBus, fromRegister.slice(0, 8).repeat(4));
      m.comb(mask.bitSelect(offset, 1), 1);
    })
    .case(1, () => {
      m.comb(toBus, fromRegister.slice(0, 16).repeat(2));
      m.comb(mask.bitSelect(offset, 2), 0b11);
      m.comb(misaligned, offset.bit(0));
    })
    .default(() => {
      m.comb(toBus, fromRegister);
      m.comb(mask, 0b1111);
      m.comb(misaligned, offset.any());
    });

  const byte = fromBus.wordSelect(offset, 8);
  const half = fromBus.wordSelect(offset.bit(1), 16);
  const loaded = choose(
    funct3,
    [
      [0, byte.asSigned()],
      [1, half.asSigned()],
      [4, byte],
      [5, half],
    ],
    fromBus,
  );
  m.comb(toRegister, loaded);

  return { funct3, offset, fromRegister, fromBus, toBus, mask, toRegister, misaligned };
});
