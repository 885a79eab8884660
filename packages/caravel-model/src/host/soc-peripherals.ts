// The SoC's registers that the hardware model lacks, as far as firmware can tell them from the real ones.
const UART = {
  data: 0xf000_5800,
  txFull: 0xf000_5804,
  rxEmpty: 0xf000_5808,
  txEmpty: 0xf000_5818,
  rxFull: 0xf000_581c,
};
const TIMER = {
  load: 0xf000_5000,
  reload: 0xf000_5004,
  enable: 0xf000_5008,
  update: 0xf000_500c,
  value: 0xf000_5010,
};
/** These only hold what is written: the scratch word, the debug pad's direction and the `gpio` pin's controls. */
const PLAIN = [
  0xf000_0004, 0xf000_1000, 0xf000_2800, 0xf000_2804, 0xf000_2808, 0xf000_280c, 0xf000_2814,
];
/** Reading the UART finds nothing received, and all sent. */
const AT_RESET = [
  ...[...PLAIN, ...Object.values(TIMER), ...Object.values(UART)].map(
    (address) => [address, 0] as const,
  ),
  [0xf000_0004, 0x1234_5678],
  [UART.rxEmpty, 1],
  [UART.txEmpty, 1],
] as const;

export class SocPeripherals {
  /** The bytes written to the UART. */
  readonly sent: number[] = [];
  private readonly values = new Map<number, number>(AT_RESET);
  private timerStart = 0;

  has(address: number): boolean {
    return this.values.has(address);
  }

  read(address: number): number {
    return this.values.get(address) ?? 0;
  }

  write(address: number, value: number, cycle: number): void {
    if (address === UART.data) this.sent.push(value & 0xff);
    if (address === TIMER.enable && !(this.read(address) & 1)) this.timerStart = cycle;
    if (address === TIMER.update) this.values.set(TIMER.value, this.timerAt(cycle));
    if (address !== TIMER.value && !Object.values(UART).includes(address))
      this.values.set(address, value);
  }

  /** It counts down from `load`, and after 0 from `reload`. */
  private timerAt(cycle: number): number {
    const load = this.read(TIMER.load);
    const passed = this.read(TIMER.enable) & 1 ? cycle - this.timerStart : 0;
    const reload = this.read(TIMER.reload);
    return passed <= load ? load - passed : reload - ((passed - load - 1) % (reload + 1));
  }
}
