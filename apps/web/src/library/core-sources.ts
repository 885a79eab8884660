export default import.meta.glob<string>(
  [
    "../../../../packages/{netlist,hdl-core,memory-image,passes,sim-wasm,text,waveform}/src/**/*.ts",
    "!**/*.generated.ts",
    "!**/sim-wasm/src/compile/**",
  ],
  { query: "?raw", import: "default", eager: true },
);
