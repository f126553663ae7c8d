// Reads one expression a line, and prints what math.js makes of each as exprlint would, or "error".
const math = require("mathjs");

// math.js prefers the units that it last read, so each expression starts from the first choice.
const preferred = math.Unit.UNIT_SYSTEMS.auto;
const atFirst = { ...preferred };

function answer(text) {
  for (const kind of Object.keys(preferred)) delete preferred[kind];
  Object.assign(preferred, atFirst);
  try {
    const tree = math.parse(text);
    const scope = new Map();
    const statements = tree.isBlockNode ? tree.blocks.map((block) => block.node) : [tree];
    const value = statements.map((statement) => statement.evaluate(scope)).at(-1);
    return typeof value === "number" ? String(value) : math.format(value);
  } catch {
    return "error";
  }
}

for (const line of require("fs").readFileSync(0, "utf8").trimEnd().split("\n")) console.log(answer(line));
