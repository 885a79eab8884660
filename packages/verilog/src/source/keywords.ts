const VERILOG_1995 = `always and assign begin buf bufif0 bufif1 case casex casez cmos deassign default
  defparam disable edge else end endcase endfunction endmodule endprimitive endspecify endtable endtask
  event for force forever fork function highz0 highz1 if ifnone initial inout input integer join large
  macromodule medium module nand negedge nmos nor not notif0 notif1 or output parameter pmos posedge
  primitive pull0 pull1 pulldown pullup rcmos real realtime reg release repeat rnmos rpmos rtran
  rtranif0 rtranif1 scalared small specify specparam strong0 strong1 supply0 supply1 table task time
  tran tranif0 tranif1 tri tri0 tri1 triand trior trireg vectored wait wand weak0 weak1 while wire wor
  xnor xor`;

// The words of configurations, such as `cell` and `design`, are common names, so they are left out.
const VERILOG_2005 = `${VERILOG_1995} automatic endgenerate generate genvar localparam signed unsigned uwire`;

const SYSTEMVERILOG = `${VERILOG_2005} accept_on alias always_comb always_ff always_latch assert assume
  bind bit break byte chandle checker class clocking const constraint continue cover covergroup dist do
  endchecker endclass endclocking endgroup endinterface endpackage endprogram endproperty endsequence
  enum eventually expect export extern final first_match foreach iff implies import inside int
  interconnect interface intersect join_any join_none let logic longint matches modport nettype new
  nexttime null package packed priority program property rand randc randcase randsequence ref reject_on
  restrict return s_always s_eventually s_nexttime s_until s_until_with sequence shortint shortreal
  static string strong struct sync_accept_on sync_reject_on tagged throughout timeprecision timeunit
  type typedef union unique unique0 until until_with var virtual void wait_order weak with within`;

/** From each keyword to itself, so that equal tags are one string and compare at once. */
export type Keywords = ReadonlyMap<string, string>;

function table(words: string): Keywords {
  // Property names are interned, as the parser's literals are.
  const interned = Object.keys(Object.fromEntries(words.split(/\s+/).map((word) => [word, 0])));
  return new Map(interned.map((word) => [word, word]));
}

export const SYSTEMVERILOG_KEYWORDS: Keywords = table(SYSTEMVERILOG);
export const VERILOG_KEYWORDS: Keywords = table(VERILOG_2005);
const OLDEST_KEYWORDS = table(VERILOG_1995);

/** For `begin_keywords. */
export function keywordsOf(version: string): Keywords | undefined {
  if (version === "1364-1995") return OLDEST_KEYWORDS;
  if (/^1364-(2001(-noconfig)?|2005)$/.test(version)) return VERILOG_KEYWORDS;
  return /^1800-20\d\d$/.test(version) ? SYSTEMVERILOG_KEYWORDS : undefined;
}
