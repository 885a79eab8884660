import { spawnSync } from "node:child_process";
import { DesignError } from "@lateen/netlist";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { requireTool } from "../../../testing/tools";
import { newTcl } from "../src/tcl";
import { asText } from "../src/tcl/values";
import { refusal } from "./support";

const run = (text: string, files: Record<string, string> = {}) =>
  asText(newTcl((path) => files[path]).run({ file: "sdc/top.sdc", text }));

const SCRIPTS = String.raw`set a 3; set b "x$a[expr {$a * 2}]\t\x41"; list $b {$a} \[
set a(1) x; set i 1; set a($i$i) y; list $a($i) [lsort [array names a]] [array size a] [info exists a(2)]
if {1 > 2} {set r a} elseif {"x" eq "x" && !0} then {set r b} else {set r c}
set r {}; foreach {a b} {1 2 3} c {x y z} {lappend r $a-$b-$c}; set r
set r 0; for {set i 0} {$i < 9} {incr i} {if {$i == 2} continue; if {$i > 5} break; incr r $i}; set r
set i 3; while {$i} {incr i -1; append r $i}; set r
proc f {a {b 2} args} {global g; set g $a; return [list $a $b $args]}; list [f 1] [f 3 4 5 6] $g
proc bump {name} {upvar 1 $name v; incr v}; set n 1; bump n; set n
proc up {} {uplevel {set z 7}}; up; set z
proc fact {n} {expr {$n < 2 ? 1 : $n * [fact [expr {$n - 1}]]}}; fact 20
switch -glob -- abc {x - a* {set r one} default {set r two}}
list [catch {error boom} m] $m [catch {expr {1 / 0}}] [catch {set nothing}]
list {*}{a b} {*}[list] "c d" {} {a {b}} "a\}"
list [lindex {a {b c} d} 1 end] [lrange {a b c d} 1 end-1] [lreplace {a b c} 1 1 x y] [lreplace {a b} -1 -1] [linsert {a b} end c]
list [lsearch {aa bb} b*] [lsearch -exact {aa} a*] [lsearch -all -inline -not {a b a} a] [lsort -integer -decreasing {3 20 1}]
list [concat {a b} { c } {}] [join [split a/b.c /.] -] [llength {a "b c" {d e}}] [lreverse {1 2}] [lassign {1 2 3} x y]
list [string match {d\[*\]} {d[3]}] [string match {[a-c]?} b1] [string map {ab X c Y} abcab] [string range hello 1 end-1] [string trim " a "]
list [string first l hello] [string toupper a] [string equal -nocase a A] [string is integer 12] [string is double x] [string repeat ab 2]
list [format "%s_%03d %.2f %x%%" a 7 2.345678 255] [regexp {(\w+)\[(\d+)\]} {in[12]} all name bit] $name $bit [regsub -all {[aeiou]} clocked {<&>}]
set d [dict create a 1 b 2]; dict set d c 3; list [dict get $d c] [dict exists $d z] [dict keys $d]
list [expr {7 / 2}] [expr {-7 / 2}] [expr {-7 % 3}] [expr {7 / 2.0}] [expr {2 ** 3 ** 2}] [expr {1 << 4 | 1}] [expr {4 * 0.5}] [expr {"b" in {a b}}]
list [expr {round(-2.5)}] [expr {int(2.9)}] [expr {max(1, 2.5)}] [expr {double(3)}] [expr {abs(-3)}] [expr {0 && [error no]}] [expr 1-[expr 5 / 100]]
set x {$y}; set y 4; list [subst $x] [eval set y] [expr $x + 1] [file tail a/b.sdc] [file dirname a/b.sdc] [file join a b]`.split(
  "\n",
);

function randomExpression(random: Random, depth: number): string {
  if (depth === 0) return random.pick(["1", "2", "7", "13", "0.5", "2.25", "0x10"]);
  const [a, b] = [0, 1].map(() => randomExpression(random, random.int(0, depth - 1)));
  const text = `${a} ${random.pick("+ - * / % < >= == != && || & ^".split(" "))} ${b}`;
  return random.pick([
    text,
    text,
    `(${text})`,
    `-(${text})`,
    `!(${text})`,
    `(${text} ? ${a} : ${b})`,
  ]);
}

test("scripts and random expressions give what tclsh gives", (context) => {
  const random = new Random(1);
  const expressions = Array.from(
    { length: 400 },
    () =>
      `if {[catch {expr {double(${randomExpression(random, 4)}) + 0}} r]} {list fault} {format %.6f $r}`,
  );
  const scripts = [...SCRIPTS, ...expressions];
  const input = scripts.map(
    (script) =>
      `interp create i; puts [i eval [binary decode hex ${Buffer.from(script).toString("hex")}]]; interp delete i`,
  );
  const { stdout, stderr } = spawnSync(requireTool(context, "tclsh"), {
    input: input.join("\n"),
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  expect(scripts.map((script) => run(script))).toEqual(
    stdout
      .replace(/^-?inf$/gm, "fault")
      .trimEnd()
      .split("\n"),
  );
});

test("source finds a file from the root or beside the script, and a fault names that file's line", () => {
  const files = {
    "sdc/a.tcl": "set a 1; return; set a 2",
    "lib/b.tcl": "proc f {} {\n  if 1 {\n    set nothing }}",
  };
  expect(run("source a.tcl; source [file dirname [info script]]/a.tcl; set a", files)).toBe("1");
  expect(refusal(() => run("source lib/b.tcl; f", files))).toContain(
    "lib/b.tcl:3:5: the variable nothing is not set",
  );
});

test.for([
  ["while 1 {}", "was stopped at its limit"],
  ["while 1 {catch {while 1 {}}}", "was stopped at its limit"],
  ["proc f {} {f}; f", "nested too deeply"],
  ["source top.sdc", "nested too deeply"],
  ["set a x; while 1 {set a $a$a}", "too much data"],
  ["set a [list x]; while 1 {set a [concat $a $a]}", "too much data"],
  ["string repeat x 99999999999", "too much data"],
  ["expr {9 ** 9 ** 9}", "from 0 to 256"],
  [`expr {${"(".repeat(5000)}}`, "nested too deeply"],
  ["exec ls", "the command exec is not supported"],
  ["catch {open a.txt}", "the command open is not supported"],
  ["source ../../other.tcl", "finds no file"],
  ["set a {b}c", "a space must follow"],
])("refuses %#", ([script, message]) => {
  expect(refusal(() => run(script!, { "sdc/top.sdc": script! }))).toContain(message);
});

test("a pattern that backtracking could not finish is answered", () => {
  expect(
    run(
      `list [regexp {^(a+)+$} ${"a".repeat(60)}b] [string match ${"*a".repeat(20)}b ${"a".repeat(90)}]`,
    ),
  ).toBe("0 0");
});

test("damaged scripts run or are refused at a place", () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...'{}[]"$\\(); \n-x9', "")), {
    maxLength: 4,
  });
  const bounded = SCRIPTS.filter((script) => !/while|for \{/.test(script));
  const property = fc.property(fc.constantFrom(...bounded), damage, (script, edits) => {
    const text = edits.reduce(
      (old, [place, sign]) => [...old].with(place % old.length, sign).join(""),
      script,
    );
    try {
      run(text);
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
      expect((error as DesignError).diagnostics[0]!.src).toBeDefined();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
