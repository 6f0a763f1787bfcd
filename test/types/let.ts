import { $, bracket, letIn, letScope, type Block, type Code, type Statements } from "staged-js";
import { typeOf } from "./expect.ts";

declare const n: Code<number>;
declare const s: Code<string>;
declare const returnsNumber: Block<number>;
declare const returnsString: Block<string>;
declare const some: Statements<number>;

typeOf(letIn(n, (v) => bracket(`${$(v) * 2}`))).is<Code<string>>();
typeOf(letIn(n, (v) => [v, s])).is<Block<unknown>>();
typeOf(letIn(n, (v) => ({ v }))).is<Code<{ v: number }>>();
typeOf(letIn(n, (v) => bracket.block(() => $(v)))).is<Block<number>>();
typeOf(letIn(n, (v) => [v, returnsString])).is<Block<string>>();
typeOf(letIn(n, () => [returnsNumber, returnsString])).is<Block<number | string>>();
typeOf(letIn(n, () => some)).is<Block<number>>();
typeOf(letIn(n, () => [])).is<Block<unknown>>();
// @ts-expect-error -- the variable holds a string
letIn(s, (v) => bracket($(v) * 2));
// @ts-expect-error -- the body is not code
letIn(n, () => 1);

typeOf(letScope((bind) => bind(s))).is<Code<string>>();
typeOf(letScope((bind) => [bind(n), bind(s)])).is<Block<unknown>>();
typeOf(letScope((bind) => [bind(n), returnsNumber])).is<Block<number>>();
