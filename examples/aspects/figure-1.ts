/** Figure 1 of Chen et al.: advice that follows the type of `h`'s argument, also through `f`. */
import { $, bracket, type Code } from "staged-js";
import {
  any,
  around,
  define,
  list,
  number,
  string,
  weave,
  type Type,
  type Weaver,
} from "./index.ts";

const h = define("h", <T>(_: Weaver, _type: Type<T>) => bracket((x: T) => x));

const f = define("f", <T>({ direct }: Weaver, type: Type<T>) =>
  bracket((x: T) => $(direct(h(type)))(x)),
);

const main = define("main", ({ direct }) =>
  bracket(() => [
    $(direct(f(string)))("c"),
    $(direct(f(list(number))))([1]),
    $(direct(h(list(number))))([2]),
  ]),
);

export function figure1(println: Code<(line: string) => void>) {
  const n3 = around("n3", [h(any)], ({ proceed }) =>
    bracket((arg) => {
      const result = $(proceed)(arg);
      $(println)("exiting from h");
      return result;
    }),
  );
  const n4 = around("n4", [h(list(any))], ({ proceed }) =>
    bracket((arg) => {
      $(println)("entering with a list");
      return $(proceed)(arg);
    }),
  );
  const n5 = around("n5", [h(string)], ({ proceed }) =>
    bracket((arg) => {
      $(println)(`entering with ${arg}`);
      return $(proceed)(arg);
    }),
  );
  return weave(main(), [n3, n4, n5]);
}
