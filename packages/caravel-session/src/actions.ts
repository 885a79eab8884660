import {
  access,
  drivePads,
  finishPending,
  frame,
  planStartUp,
  readRegister,
  registerNamed,
  runStartUp,
  spiObstacle,
  transfer,
  whyNoAnswer,
  writeAll,
  type Bus,
  type ChipProbe,
  type Drive,
  type Obstacle,
  type Pins,
  type Script,
  type Write,
} from "@lateen/caravel-model";
import { startUpOf, type CaravelSetup } from "./setup";

/** What the panel can do to the chip. */
export type CaravelAction =
  | { readonly kind: "write"; readonly bus: Bus; readonly writes: readonly Write[] }
  | { readonly kind: "read"; readonly bus: Bus; readonly register: string }
  | { readonly kind: "transfer"; readonly bus: Bus }
  | { readonly kind: "access"; readonly address: number; readonly data?: number | undefined }
  | { readonly kind: "frame"; readonly bytes: readonly number[] }
  | { readonly kind: "startUp"; readonly setup: CaravelSetup }
  | { readonly kind: "drive"; readonly pads: readonly number[]; readonly level: Drive }
  | { readonly kind: "switch"; readonly input: string; readonly on: boolean };

type Attempt = Script<Obstacle | undefined>;

/** SPI has no acknowledge, so what would stop a frame is looked for before it is sent. */
function* attempt(
  pins: Pins,
  bus: Bus,
  kind: "read" | "write",
  script: Script<unknown>,
  address?: number,
): Attempt {
  yield* finishPending(pins);
  const obstacle = bus === "spi" ? spiObstacle(pins, kind) : undefined;
  const result = yield* script;
  const unanswered = bus === "wishbone" && (result === undefined || result === false);
  return unanswered ? whyNoAnswer(pins, address) : obstacle;
}

/** The SoC's registers have no SPI address. */
function busFor(bus: Bus, registers: readonly string[]): Bus {
  return registers.every((name) => registerNamed(name).owner === "housekeeping") ? bus : "wishbone";
}

/** Gives what kept the action from having its effect, if anything did. */
export function* scriptOf(action: CaravelAction, pins: Pins, { usage }: ChipProbe): Attempt {
  switch (action.kind) {
    case "write": {
      const bus = busFor(
        action.bus,
        action.writes.map(([name]) => name),
      );
      return yield* attempt(pins, bus, "write", writeAll(pins, bus, action.writes));
    }
    case "read": {
      const bus = busFor(action.bus, [action.register]);
      return yield* attempt(
        pins,
        bus,
        "read",
        readRegister(pins, bus, registerNamed(action.register)),
      );
    }
    case "transfer":
      return yield* attempt(pins, action.bus, "write", transfer(pins, action.bus));
    case "access":
      return yield* attempt(
        pins,
        "wishbone",
        "read",
        access(pins, action.address, action.data),
        action.address,
      );
    case "frame":
      return yield* attempt(pins, "spi", "write", frame(pins, action.bytes));
    case "startUp":
      return yield* attempt(
        pins,
        "wishbone",
        "write",
        runStartUp(pins, planStartUp(startUpOf(action.setup), usage)),
      );
    case "drive":
      drivePads(pins, action.pads, action.level);
      return undefined;
    case "switch":
      pins.set(action.input, BigInt(action.on));
      return undefined;
  }
}
