/** The array of exits that residual code calls into, as `exits[3](x, y)`. */
import type { Entrance, Exit } from "../residual/form.ts";
import { compileExit, type Leading } from "./exit.ts";
import type { Finish, Gate } from "./gate.ts";
import { keepingLastMatch } from "./last-match.ts";

export class Exits {
  readonly functions: Finish[] = [];
  readonly gateOf: (entrance: Entrance) => Gate;

  constructor(gateOf: (entrance: Entrance) => Gate) {
    this.gateOf = gateOf;
  }

  /** Gives its index. Most exits are never taken, so one compiles itself when it first is. */
  add(exit: Exit, leading: Leading, entrance: Entrance | undefined): number {
    const { functions } = this;
    const index = functions.length;
    const gate = entrance && this.gateOf(entrance);
    functions.push((...args) => {
      const tally = { exit, isForError: leading === "error", count: 0 };
      const note = gate && (() => gate.noteExit(tally));
      functions[index] = keepingLastMatch(() => compileExit(exit, leading, note));
      return functions[index](...args);
    });
    return index;
  }

  /** The same for a function's first line, which calls what its gate chooses. */
  addBypass(exit: Exit, entrance: Entrance): number {
    const { functions } = this;
    const index = functions.length;
    this.gateOf(entrance).connect(exit, (target) => (functions[index] = target));
    return index;
  }
}
