/** Reserved in IEEE 1800-2017, which includes Verilog, and which many tools assume for any file. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
  before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle
  checker class clocking cmos config const constraint context continue cover covergroup coverpoint
  cross deassign default defparam design disable dist do edge else end endcase endchecker endclass
  endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
  endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually
  expect export extends extern final first_match for force foreach forever fork forkjoin function
  generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies
  import incdir include initial inout input inside instance int integer interconnect interface
  intersect join join_any join_none large let liblist library local localparam logic longint
  macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive
  priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
  pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
  release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually
  s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small
  soft solve specify specparam static string strong strong0 strong1 struct supply0 supply1
  sync_accept_on sync_reject_on table tagged task throughout time timeprecision timeunit tran
  tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until
  until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while
  wildcard wire with within wone wor wreal xnor xor`.split(/\s+/),
);

/** Names that Verilator misreads even when they are escaped. */
export const UNUSABLE: ReadonlySet<string> = new Set([
  "mailbox",
  "process",
  "semaphore",
  "std",
  "super",
  "this",
]);

/** C++'s own words, which Verilator refuses as the name of a module that it does not inline. */
export const CPP_KEYWORDS: ReadonlySet<string> = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept
  const const_cast constexpr continue decltype default delete do double dynamic_cast else enum
  explicit export extern false float for friend goto if import inline int long module mutable
  namespace new noexcept not not_eq nullptr operator or or_eq override private protected public
  register reinterpret_cast requires restrict return short signed sizeof static static_assert
  static_cast struct switch synchronized template thread_local throw true try typedef typeid
  typename union unsigned using virtual void volatile while xor xor_eq`.split(/\s+/),
);
