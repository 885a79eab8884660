// The vectors' names for signals, as ports and paths of `CaravelCore`.

const same = (prefix: string, names: string): [string, string][] =>
  names.split(" ").map((name) => [name, prefix + name]);

/** The two buses share their request lines, so an input may be several ports. */
export const INPUTS = new Map<string, string>([
  ...same("", "resetb vccd1 vccd2 vdda1 vdda2 flash_di"),
  ...same("user_", "io_out io_oeb la_data_out user_irq wbs_ack_o wbs_dat_o"),
  ...same(
    "peripherals_",
    "trap uart_enabled spi_enabled spi_sck spi_csb spi_sdo spi_sdoenb debug_out debug_oeb",
  ),
  ...Object.entries({
    clk: "clock",
    pad_in: "padIn",
    wb_cyc: "bus_cyc",
    wb_stb: "bus_stb",
    soc_user_cyc: "link_bus_cyc",
    soc_user_stb: "link_bus_stb",
    wb_we: "bus_we link_bus_we",
    wb_sel: "bus_sel link_bus_sel",
    wb_adr: "bus_adr link_bus_adr",
    wb_dat: "bus_wdata link_bus_wdata",
    wb_iena: "link_busEnable",
    user_irq_ena: "link_irqEnable",
    soc_la_out: "link_la_out",
    soc_la_oenb: "link_la_oenb",
    soc_la_iena: "link_la_iena",
    ser_tx: "peripherals_uart_tx",
    debug_mode: "peripherals_debug_enabled",
    qspi_enabled: "peripherals_flash_quad",
    soc_flash_csb: "peripherals_flash_csb",
    soc_flash_clk: "peripherals_flash_sck",
    soc_flash_do: "peripherals_flash_do",
    soc_flash_oeb: "peripherals_flash_oeb",
  }),
]);

/** The inputs that rest at all ones. `pad_in` rests with only CSB high, and the others at 0. */
export const RESTING_HIGH: Readonly<Record<string, bigint>> = {
  pad_in: 8n,
  io_oeb: 2n ** 38n - 1n,
  soc_la_oenb: 2n ** 128n - 1n,
  soc_flash_oeb: 15n,
  ...Object.fromEntries(
    ["soc_flash_csb", "resetb", "vccd1", "vccd2", "vdda1", "vdda2"].map((name) => [name, 1n]),
  ),
};

export const OUTPUTS = new Map<string, string>([
  ...same("", "irq flash_csb flash_do flash_oeb"),
  ...same("user_", "io_in la_data_in la_oenb wb_clk_i wb_rst_i user_clock2"),
  ...same("user_", "wbs_cyc_i wbs_stb_i wbs_we_i wbs_sel_i wbs_adr_i wbs_dat_i"),
  ...same("peripherals_", "spi_sdi debug_in"),
  ...Object.entries({
    pad_out: "padOut",
    pad_oeb: "padOeb",
    flash_clk: "flash_sck",
    hk_reset: "housekeeping.resetRequest",
    wb_ack: "bus_ack",
    wb_rdata: "bus_rdata",
    ser_rx: "peripherals_uart_rx",
    soc_flash_di: "peripherals_flash_di",
    soc_la_in: "link_la_in",
    soc_user_irq: "link_irq",
    soc_user_ack: "link_bus_ack",
    soc_user_dat: "link_bus_rdata",
  }),
]);
