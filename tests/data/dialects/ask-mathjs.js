// Reads one expression a line, and prints what math.js makes of each: a scalar, "rich" or "error".
const math = require("mathjs");

function answer(text) {
  try {
    const value = math.evaluate(text);
    return ["number", "boolean"].includes(typeof value) ? String(value) : "rich";
  } catch {
    return "error";
  }
}

for (const line of require("fs").readFileSync(0, "utf8").trimEnd().split("\n")) console.log(answer(line));
