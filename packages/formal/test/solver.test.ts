// The suites that run the solver share one file, since each file compiles Yosys anew.
import "./prove.suite";
import "./verdicts.suite";
import "./library.suite";
import "./equivalence.suite";
import "./gates.suite";
import "./accounting.suite";
import "./sby.suite";
