// The table in sine.hex has 2**(PHASE_BITS-2) rows.
`define PHASE_BITS 6
