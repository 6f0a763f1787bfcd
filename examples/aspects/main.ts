import { bracket, run, show } from "staged-js";
import { samples } from "../interpreter/index.ts";
import { figure1 } from "./figure-1.ts";
import { cflowbelow, weave } from "./index.ts";
import { advisable, tracing } from "./tracing.ts";

const println = bracket(console.log);

console.log("Figure 1 of Chen et al.:\n");
run(figure1(println))();

const sample = advisable(samples);

console.log("\nThe staged interpreter, with `even` and `odd` traced:\n");
run(weave(sample("even"), [tracing([sample("even"), sample("odd")], println)]))(3);

console.log("\nOnly the calls of `fact` below another one. The call graph decides the guard:\n");
const fact = sample("fact");
const woven = weave(fact, [tracing([cflowbelow(fact, fact)], println)]);
console.log(`${show(woven)}\n`);
run(woven)(2);
