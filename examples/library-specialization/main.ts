import { run, show } from "staged-js";
import { counter, increment, linkedList, noFields, noStep } from "./index.ts";

const counted = linkedList(counter, increment);
console.log(`// With the counter\n${show(counted)}\n`);
console.log(`// Without it\n${show(linkedList(noFields, noStep))}\n`);

const List = run(counted);
const list = new List<string>();
for (const word of ["one", "two", "three"]) list.add(word);
list.reverse();
console.log([...list], `after ${list.count} changes`);
