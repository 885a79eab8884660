// The one description of the registers. The hardware, the hosts, the panel and the manual read it.

export type FieldRow = readonly [name: string, width: number, about: string];

export interface Row {
  readonly at: number;
  readonly spi?: readonly number[];
  readonly fields: readonly FieldRow[];
  readonly readOnly?: true;
  readonly reset?: number | "live";
  readonly about: string;
  readonly trap?: string | undefined;
}

export const SYSTEM = {
  reg_hkspi_status: {
    at: 0x26100000,
    spi: [0x00],
    readOnly: true,
    about: "Status",
    fields: [["zero", 8, "Always 0"]],
  },
  reg_hkspi_chip_id: {
    at: 0x26100004,
    spi: [0x03, 0x02, 0x01],
    readOnly: true,
    reset: 0x45611,
    about: "Who made the chip",
    fields: [
      ["product", 8, "Product id"],
      ["manufacturer", 12, "Manufacturer id"],
    ],
  },
  reg_hkspi_user_id: {
    at: 0x26100008,
    spi: [0x07, 0x06, 0x05, 0x04],
    readOnly: true,
    reset: "live",
    about: "The project's id",
    fields: [["id", 32, "Fixed when the chip is made"]],
  },
  reg_hkspi_pll_ena: {
    at: 0x2610000c,
    spi: [0x08],
    reset: 2,
    about: "DLL enable",
    fields: [
      ["dll", 1, "Starts the DLL"],
      ["dco", 1, "Lets it run free"],
    ],
  },
  reg_hkspi_pll_bypass: {
    at: 0x26100010,
    spi: [0x09],
    reset: 1,
    about: "Clock choice",
    fields: [["bypass", 1, "Both clocks are the external clock"]],
  },
  reg_hkspi_irq: {
    at: 0x26100014,
    spi: [0x0a],
    about: "Interrupt the CPU",
    fields: [["irq", 1, "Housekeeping interrupt 0"]],
    trap: "It clears itself only at the next bus activity, so one written over SPI stays high.",
  },
  reg_hkspi_reset: {
    at: 0x26100018,
    spi: [0x0b],
    about: "Hold the SoC in reset",
    fields: [["reset", 1, "Also resets the user project"]],
    trap: "Firmware that sets it resets itself, and only SPI or a power cycle can clear it.",
  },
  reg_hkspi_trap: {
    at: 0x26100028,
    spi: [0x0c],
    readOnly: true,
    reset: "live",
    about: "CPU trap",
    fields: [["trap", 1, "The CPU has trapped"]],
  },
  reg_hkspi_pll_trim: {
    at: 0x2610001c,
    spi: [0x0d, 0x0e, 0x0f, 0x10],
    reset: 0x3ffefff,
    about: "Oscillator trim",
    fields: [["trim", 26, "Delay stages in use"]],
    trap: "Over SPI its low byte comes first, unlike every other register's.",
  },
  reg_hkspi_pll_source: {
    at: 0x26100020,
    spi: [0x11],
    reset: 0x12,
    about: "Clock dividers",
    fields: [
      ["core", 3, "Divides the core clock"],
      ["user", 3, "Divides user_clock2"],
    ],
    trap: "The core's field is the low one. 0 means undivided, and 1 stops the clock until a reset.",
  },
  reg_hkspi_pll_divider: {
    at: 0x26100024,
    spi: [0x12],
    reset: 4,
    about: "DLL feedback divider",
    fields: [["divider", 5, "DLL output over input"]],
  },
  reg_mprj_xfer: {
    at: 0x26000000,
    spi: [0x13],
    about: "Transfer to the pads",
    fields: [
      ["start", 1, "Write 1 to start; reads as busy"],
      ["bitbang", 1, "The five bits above drive the chains"],
      ["resetn", 1, "Low gives every pad its power-on mode"],
      ["load", 1, "Rising, it makes the shifted words active"],
      ["clock", 1, "Rising, it shifts"],
      ["data1", 1, "For pads 0 to 18; reads the live line"],
      ["data2", 1, "For pads 37 to 19; reads the live line"],
    ],
    trap: "Poll bit 0 only. A start written over SPI repeats until SCK next moves. Writing 2 resets every pad.",
  },
  reg_power_good: {
    at: 0x26200000,
    spi: [0x1a],
    readOnly: true,
    reset: "live",
    about: "User supplies that are up",
    fields: [
      ["vdda2", 1, "Analog 2"],
      ["vdda1", 1, "Analog 1"],
      ["vccd2", 1, "Digital 2"],
      ["vccd1", 1, "Digital 1"],
    ],
    trap: "The firmware header's masks run in the opposite order.",
  },
  reg_clk_out_dest: {
    at: 0x26200004,
    spi: [0x1b],
    about: "Monitors",
    fields: [
      ["trap", 1, "Trap on pad 13"],
      ["user_clk", 1, "User clock on pad 15"],
      ["core_clk", 1, "Core clock on pad 14"],
    ],
    trap: "The pad must also be a management output. The firmware header's masks run in the opposite order.",
  },
  reg_irq_source: {
    at: 0x2620000c,
    spi: [0x1c],
    about: "Interrupts from pads",
    fields: [
      ["pad7", 1, "Pad 7 is interrupt 1"],
      ["pad12", 1, "Pad 12 is interrupt 2"],
    ],
  },
  reg_mprj_datah: {
    at: 0x26000010,
    spi: [0x69],
    about: "Pads 37 to 32",
    fields: [["pads", 6, "Writes set outputs; reads give inputs"]],
    trap: "What was written cannot be read back.",
  },
  reg_mprj_datal: {
    at: 0x2600000c,
    spi: [0x6d, 0x6c, 0x6b, 0x6a],
    about: "Pads 31 to 0",
    fields: [["pads", 32, "Writes set outputs; reads give inputs"]],
    trap: "What was written cannot be read back. Firmware's low three bytes wait for a write of the top one.",
  },
  reg_mprj_pwr: {
    at: 0x26000004,
    spi: [0x6e],
    about: "Power control",
    fields: [["power", 4, "Connected to nothing"]],
  },
  reg_hkspi_disable: {
    at: 0x26200010,
    spi: [0x6f],
    about: "Turn the SPI off",
    fields: [["disable", 1, "Frees pads 1 to 4"]],
    trap: "Its SPI address is 6f, not 1c. Only firmware or a power cycle can clear it.",
  },
} as const satisfies Record<string, Row>;

export const SOC = {
  reg_wb_enable: {
    at: 0xf0003800,
    about: "User Wishbone enable",
    fields: [["enable", 1, "Lets the project's ack and data through"]],
    trap: "While it is 0, requests still reach the project, but its answers are lost.",
  },
  reg_user_irq_enable: {
    at: 0xf0009800,
    about: "User interrupt enables",
    fields: [["enable", 3, "One for each user_irq"]],
  },
  reg_debug_mode: { at: 0xf0000800, about: "Debug port on pad 0", fields: [["enable", 1, "On"]] },
  reg_spi_enable: {
    at: 0xf0004000,
    about: "SPI master on pads 32 to 35",
    fields: [["enable", 1, "On"]],
  },
  reg_uart_enable: { at: 0xf0006000, about: "UART on pads 5 and 6", fields: [["enable", 1, "On"]] },
} as const satisfies Record<string, Row>;

/** Each is four words, with bits 127 to 96 at the lowest address. */
export const ANALYSER = {
  iena: {
    at: 0xf0003000,
    about: "input enable",
    trap: "Inverted: 0 lets the project's bit through.",
  },
  oenb: {
    at: 0xf0003010,
    about: "output enable",
    trap: "Despite its name, 1 drives. The project's la_oenb is the inverse.",
  },
  data_in: { at: 0xf0003020, about: "input", readOnly: true, reset: "live" },
  data: { at: 0xf0003030, about: "output" },
} as const satisfies Record<string, Omit<Row, "fields">>;
