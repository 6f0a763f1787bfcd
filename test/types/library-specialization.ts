import { run } from "staged-js";
import {
  counter,
  increment,
  linkedList,
  noFields,
  noStep,
} from "../../examples/library-specialization/index.ts";
import { typeOf } from "./expect.ts";

const Counted = run(linkedList(counter, increment));
const Plain = run(linkedList(noFields, noStep));
typeOf(new Counted<string>().count).is<number>();
typeOf([...new Plain<string>()]).is<string[]>();
run(linkedList(counter, noStep));

// @ts-expect-error -- the increment needs the field
linkedList(noFields, increment);
// @ts-expect-error -- without the feature there is no count
typeOf(new Plain().count);
// @ts-expect-error -- the list holds strings
new Counted<string>().add(1);
