import type { PadState } from "./state";

function describeLevel({ level, weak, chipDrive, board, owner }: PadState): string {
  if (level === "z") return "floating";
  if (level === "x") return "contended: the chip and the board disagree";
  const height = level ? "high" : "low";
  if (weak) return `pulled ${height}`;
  const chip = owner === "user" ? "the design" : "management";
  const drivers = [chipDrive === "strong" && chip, board !== "z" && "the board"].filter(Boolean);
  return `driven ${height} by ${drivers.join(" and ") || "the SPI host"}`;
}

/** Such as "User input with a pull-up, driven low by the board". */
export function describePad(pad: PadState): string {
  if (!pad.digital) return "A bare analog pin";
  const owner = pad.owner === "user" ? "User" : "Management";
  const direction = pad.direction === "off" ? "pad with no driver or input" : pad.direction;
  const pull = pad.pull ? ` with a pull-${pad.pull}` : "";
  return `${owner} ${direction}${pull}, ${describeLevel(pad)}`;
}
