import { bracket, run } from "staged-js";
import { early, specialize } from "staged-js/specialize";

type Instruction = [op: string, operand: number];

// early(pc) asks for a copy of the loop's body for each instruction,
// so the jumps of the bytecode become the residual code's own loops.
function execute(program: Instruction[], n: number): number {
  "use specialize";
  for (let pc = 0, steps = 0; ;) {
    const instruction = program[early(pc++)]!;
    const op = instruction[0];
    const operand = instruction[1];
    if (op === "add") n += operand;
    else if (op === "multiply") n *= operand;
    else if (op === "shift") n >>= operand;
    else if (op === "count") steps += operand;
    else if (op === "jump") pc = operand;
    else if (op === "if even" && (n & 1) === 0) pc = operand;
    else if (op === "if above one" && n > 1) pc = operand;
    else if (op === "halt") return steps;
  }
}

// Counts the steps of the Collatz sequence from n down to 1.
const collatz: Instruction[] = [
  ["if above one", 2],
  ["halt", 0],
  ["count", 1],
  ["if even", 7],
  ["multiply", 3],
  ["add", 1],
  ["jump", 0],
  ["shift", 1],
  ["jump", 0],
];
// What is frozen cannot change, so the residual code need not guard it.
[collatz, ...collatz].forEach(Object.freeze);

export const plain = (n: number) => execute(collatz, n);
export const staged = run(
  specialize(bracket((n: number) => execute(collatz, n))),
);

export const inputs = Array.from({ length: 100 }, (_, index) => index + 1);
console.log(staged(27));
