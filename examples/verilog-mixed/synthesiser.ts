import { component } from "lateen";

/** A sine wave on one pin. The phase advances by `pitch + 1` in every period of the PWM. */
export const Synthesiser = component("synthesiser", (m, resolution: number = 3) => {
  const pitch = m.input(3);
  const sample = m.output(8);
  const speaker = m.output(1);
  const phase = m.signal(6);

  const table = m.instance("sine", {
    inputs: { clk: m.clock(), phase },
    outputs: { sample: 8 },
  });
  const pwm = m.instance("pwm", {
    parameters: { WIDTH: resolution },
    inputs: { clk: m.clock(), rst: m.reset(), level: table.sample.slice(8 - resolution, 8) },
    outputs: { out: 1, last: 1 },
  });

  m.if(pwm.last, () => m.sync(phase, phase.add(pitch).add(1)));
  m.comb(sample, table.sample);
  m.comb(speaker, pwm.out);
  return { pitch, sample, speaker };
});

export default Synthesiser();
