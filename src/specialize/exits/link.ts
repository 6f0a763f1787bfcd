/** The array of exits that residual code calls into, as `exits[3](x, y)`. */
import type { Exit } from "../residual/form.ts";
import { compileExit, type Finish, type Leading } from "./exit.ts";
import { Gate } from "./gate.ts";
import { keepingLastMatch } from "./last-match.ts";

export class Exits {
  readonly functions: Finish[] = [];
  readonly gate = new Gate();

  /** Gives its index. Most exits are never taken, so one compiles itself when it first is. */
  add(exit: Exit, leading: Leading, isCounted = true): number {
    const { functions, gate } = this;
    const index = functions.length;
    functions.push((...args) => {
      functions[index] = keepingLastMatch(() =>
        compileExit(exit, leading, isCounted ? gate : undefined),
      );
      return functions[index](...args);
    });
    return index;
  }
}
