import { component, flipped } from "@lateen/hdl-core";
import { spi, type SpiMode } from "./bus";

/**
 * Puts a controller and a peripheral on the same four pins; `isController` chooses which one has
 * them. The other sees a resting bus. As a peripheral it drives `cipo` only while selected.
 */
export const SpiDualRole = component("spi_dual_role", (m, mode: SpiMode = 0) => {
  const isController = m.input(1);
  const controller = m.port(flipped(spi(mode)));
  const peripheral = m.port(spi(mode));
  const pins = { sck: m.inout(), csN: m.inout(), copi: m.inout(), cipo: m.inout() };

  for (const line of ["sck", "csN", "copi"] as const) {
    m.comb(pins[line].o, controller[line]);
    m.comb(pins[line].oe, isController);
    m.if(isController.not(), () => m.comb(peripheral[line], pins[line].i));
  }
  m.comb(pins.cipo.o, peripheral.cipo);
  m.comb(pins.cipo.oe, peripheral.csN.not());
  m.if(isController, () => m.comb(controller.cipo, pins.cipo.i));
  return { isController, controller, peripheral, pins };
});
