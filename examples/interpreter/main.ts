import { run, show } from "staged-js";
import { interpret, samples, stage } from "./index.ts";

const calls: [name: string, ...args: number[]][] = [
  ["fib", 20],
  ["even", 101],
  ["power", 2, 17],
];

for (const [name, ...args] of calls) {
  const code = stage(samples, name);
  console.log(`// (${name} ${args.join(" ")})\n${show(code)}`);
  console.log("// interpreted:", interpret(samples, name)(...args));
  console.log("// compiled:   ", run(code)(...args), "\n");
}
