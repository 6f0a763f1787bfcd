import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";

// An ordinary interpreter. Only the directive is new.
function evaluate(term: Term, row: Row): number {
  "use specialize";
  if (typeof term === "number") return term;
  if (typeof term === "string") return row[term] as number;
  const [op, left, right] = term;
  if (op === "+") return evaluate(left, row) + evaluate(right, row);
  if (op === "*") return evaluate(left, row) * evaluate(right, row);
  const items = row[left] as Row[];
  let total = 0;
  for (let i = 0; i < items.length; i++)
    total += evaluate(right, items[i]!);
  return total;
}

// What is frozen cannot change, so the residual code need not guard it.
const formula = freeze<Term>([
  "+",
  ["*", ["sum", "items", ["*", "price", "count"]], ["+", 1, 0.25]],
  "shipping",
]);

export const plain = (row: Row) => evaluate(formula, row);

// bracket(…) quotes the same call, and specialize does all the work
// that needs only the formula. Change it, and watch the residual code.
export const staged = run(
  specialize(bracket((row: Row) => evaluate(formula, row))),
);

export const inputs = Array.from({ length: 100 }, (_, shipping) => ({
  items: [2, 3, 5].map((count) => ({ price: 4 * count, count })),
  shipping,
}));
console.log(staged(inputs[5]!));

function freeze<T>(data: T): T {
  if (typeof data === "object") Object.values(data!).forEach(freeze);
  return Object.freeze(data);
}

type Term =
  | number
  | string
  | ["+", Term, Term]
  | ["*", Term, Term]
  | ["sum", string, Term];
type Row = { [name: string]: number | Row[] };
