/**
 * Writes the procedures as one tree, in the plain form that `polish/` takes.
 *
 * Guards with nothing between them share a test, and so the list of variables that their exits take:
 *
 *     if ((exit = 0, seen = rule.min) !== 18 || (exit = 1, seen = rule.max) !== 65)
 *       return exits[exit](seen, age);
 */
import {
  block,
  flagsOf,
  FunctionFlag,
  literal,
  node,
  NONE,
  parent,
  placedAt,
  type Node,
} from "../../tree/nodes.ts";
import type { Leading } from "../exits/exit.ts";
import type { Exits } from "../exits/link.ts";
import { FELL_THROUGH } from "../lower/instructions.ts";
import type { Concealed } from "../polish/tree.ts";
import {
  assignment,
  binary,
  call,
  functionOf,
  ifElse,
  Impact,
  labeled,
  logical,
  member,
  setVariable,
  withName,
  type Names,
} from "./code.ts";
import { isSameList } from "./comparisons.ts";
import type { End, Exit, Guard, Operation, Procedure, Step } from "./form.ts";
import type { Program } from "./prune.ts";
import { exitOf, isLarge, runFrom, turnTestsIntoGuards, type Run } from "./runs.ts";
import { structure, type Writer } from "./structure.ts";

/** A longer test would nest too deeply. */
const MAX_GUARDS = 32;

/** What the procedures of one program share. */
interface Shared {
  readonly names: Names;
  readonly exits: Exits;
  readonly live: ReadonlySet<Node>;
  readonly guards: Concealed;
  readonly procedures: Program["procedures"];
  /** Code that gives a procedure's function. */
  functionFor(procedure: Procedure): Node;
}

/** Runs `test` after `setting`, as late as its first operand. */
function after(setting: Node, test: Node): Node {
  const [first, ...rest] = test.children as [Node, ...Node[]];
  const isOperator = test.kind === "logical" || (test.kind === "binary" && test.detail !== "in");
  return isOperator
    ? node(test.kind, test.detail, [after(setting, first), ...rest])
    : parent("sequence", setting, test);
}

class ProcedureWriter implements Writer {
  readonly names: Names;
  readonly #shared: Shared;
  readonly #procedure: Procedure;
  readonly #exitNumber: Node;
  readonly #isLarge: boolean;
  /** For code that cannot just return what an exit gives: that value, and the label to leave by. */
  readonly #tail: { readonly value: Node; readonly label: Node; isUsed: boolean };

  constructor(shared: Shared, procedure: Procedure) {
    const { names } = shared;
    this.names = names;
    this.#shared = shared;
    this.#procedure = procedure;
    this.#exitNumber = names.variable("exit");
    this.#isLarge = isLarge(shared.procedures.get(procedure)!);
    this.#tail = {
      value: names.variable("rest"),
      label: names.variable("body", "label"),
      isUsed: false,
    };
  }

  write(): Node[] {
    if (this.#isLarge) turnTestsIntoGuards(this.#shared.procedures.get(this.#procedure)!);
    const statements = structure(this.#procedure.entry, this);
    const { label, value, isUsed } = this.#tail;
    if (!isUsed) return statements;
    return [
      labeled(label, statements),
      ...(this.#procedure.routine.isAsync ? this.#drive(value) : []),
    ];
  }

  /** The exit of an async function is a generator, which yields what the function must await. */
  #drive(generator: Node): Node[] {
    const [step, value, error] = ["step", "value", "error"].map((name) =>
      this.names.variable(name),
    ) as [Node, Node, Node];
    const loop = this.names.variable("loop", "label");
    const resume = (method: string, ...args: Node[]): Node =>
      setVariable(step, call(member(generator, method), args), Impact.EFFECT);
    const wait = setVariable(
      value,
      node("suspend", "await", [member(step, "value")]),
      Impact.EFFECT,
    );
    const pass = [
      ifElse(member(step, "done"), [parent("return", member(step, "value"))]),
      parent(
        "try",
        block([wait]),
        error,
        block([resume("throw", error), parent("continue", loop)]),
        NONE,
      ),
      resume("next", value),
      parent("continue", loop),
    ];
    return [resume("next"), labeled(loop, [parent("for", NONE, NONE, NONE, block(pass))])];
  }

  #numberOf(exit: Exit, leading: Leading): Node {
    return literal(this.#shared.exits.add(exit, leading, this.#procedure.entrance));
  }

  /** For an exit of a shared call. With `catches`, the next number is that for an error in its place. */
  #sharedNumberOf(exit: Exit, reads: boolean, catches: boolean): Node {
    const number = this.#numberOf(exit, reads ? "result" : "nothing");
    if (catches) this.#numberOf(exit, "error");
    return number;
  }

  #anyOf(tests: readonly Node[]): Node {
    return this.#shared.guards.conceal(tests.reduce((left, right) => logical("||", left, right)));
  }

  #leaveBlock(): Node {
    this.#tail.isUsed = true;
    return parent("break", this.#tail.label);
  }

  #takeExit(number: Node, args: readonly Node[]): Node[] {
    const { routine, kind } = this.#procedure;
    const taken = call(
      member(this.names.reference(this.#shared.exits.functions, "exits"), number),
      args,
    );
    if (kind === "learned" && routine.isAsync)
      return [parent("return", node("suspend", "yield*", [taken]))];
    const mayFallThrough = kind === "root" && routine.constants.includes(FELL_THROUGH);
    if (!routine.isAsync && !mayFallThrough) return [parent("return", taken)];
    const { value } = this.#tail;
    const hasReturned = binary("!==", value, this.names.reference(FELL_THROUGH, "fellThrough"));
    const returning = mayFallThrough ? [ifElse(hasReturned, [parent("return", value)])] : [];
    return [setVariable(value, taken, Impact.EFFECT), ...returning, this.#leaveBlock()];
  }

  /** `try { … } catch (error) { return exits[…](error, …); }` */
  #rescued(statement: Node, number: Node, { args }: Exit): Node {
    const error = this.names.variable("error");
    return parent(
      "try",
      block([statement]),
      error,
      block(this.#takeExit(number, [error, ...args])),
      NONE,
    );
  }

  #writeGuards(guards: readonly Guard[], into: Node[]): void {
    const { exits } = this.#shared;
    const { entrance } = this.#procedure;
    const [{ exit: first, isBypass }] = guards as [Guard];
    if (isBypass) {
      const gate = this.names.reference(exits.gateOf(entrance!), "gate");
      const count = node("update", "--x", [member(gate, "left")]);
      const number = literal(exits.addBypass(first, entrance!));
      return void into.push(
        ifElse(binary("<", count, literal(0)), this.#takeExit(number, first.args)),
      );
    }
    const reads = guards.some(({ exit }) => exit.frame.isWaiting);
    const isRescued = guards.some((guard) => guard.isRescued);
    const numbers = guards.map(({ exit }) => this.#sharedNumberOf(exit, reads, isRescued));
    const number = guards.length > 1 ? this.#exitNumber : numbers[0]!;
    let test = this.#anyOf(
      guards.map(({ fails }, at) =>
        guards.length > 1 ? after(assignment(number, numbers[at]!), fails) : fails,
      ),
    );
    if (isRescued) {
      const failed = this.names.variable("hasFailed");
      into.push(
        this.#rescued(
          setVariable(failed, test, Impact.EFFECT),
          binary("+", number, literal(1)),
          first,
        ),
      );
      test = failed;
    }
    into.push(
      ifElse(
        test,
        this.#takeExit(number, reads ? [this.#procedure.seen, ...first.args] : first.args),
      ),
    );
  }

  /** `setting` goes before the operation itself. */
  #statementOf({ result, code, impact, place, procedure }: Operation, setting?: Node): Node {
    const made = procedure && this.#shared.functionFor(procedure);
    // A closure that closes over nothing is written in place.
    const isInPlace =
      procedure?.kind === "closure" && made!.kind !== "variable" && !procedure.inputs.length;
    const bare = !made ? code : isInPlace ? made : node("call", 0, [made, ...code.children]);
    const value = setting ? parent("sequence", setting, bare) : bare;
    const isUsed = this.#shared.live.has(result);
    return placedAt(
      place,
      isUsed ? setVariable(result, value, impact) : node("expression", impact, [value]),
    );
  }

  #writeOperation(operation: Operation, into: Node[]): void {
    const { rescue } = operation;
    const statement = this.#statementOf(operation);
    into.push(
      rescue ? this.#rescued(statement, this.#numberOf(rescue, "error"), rescue) : statement,
    );
  }

  /** See `runs.ts`. */
  #writeRun({ steps, args, catches }: Run, into: Node[]): void {
    const { seen } = this.#procedure;
    const [passed, failed] = ["passed", "failed"].map((name) =>
      this.names.variable(name, "label"),
    ) as [Node, Node];
    const number = this.#exitNumber;
    const reads = catches || steps.some((step) => exitOf(step)?.frame.isWaiting);
    const body: Node[] = [];
    let tests: Node[] = [];
    const flush = (): void => {
      if (tests.length) body.push(ifElse(this.#anyOf(tests), [parent("break", failed)]));
      tests = [];
    };
    for (const step of steps) {
      const own = exitOf(step);
      const at = own && this.#sharedNumberOf({ ...own, args }, reads, catches);
      if (step.kind === "guard" && !step.isTest) {
        tests.push(after(assignment(number, at!), step.fails));
        continue;
      }
      flush();
      body.push(
        step.kind === "guard"
          ? ifElse(step.fails, [setVariable(number, at!), parent("break", failed)])
          : this.#statementOf(step, at && assignment(number, at)),
      );
    }
    flush();
    body.push(parent("break", passed));
    const error = this.names.variable("error");
    const rescue = [setVariable(seen, error), setVariable(number, binary("+", number, literal(1)))];
    const tried = catches ? [parent("try", block(body), error, block(rescue), NONE)] : body;
    into.push(
      labeled(passed, [
        labeled(failed, tried),
        ...this.#takeExit(number, reads ? [seen, ...args] : args),
      ]),
    );
  }

  writeSteps(steps: readonly Step[], into: Node[]): void {
    for (let at = 0; at < steps.length;) {
      const step = steps[at++]!;
      const mayShare = this.#isLarge && exitOf(step) && !(step as Guard).isBypass;
      const run = mayShare && runFrom(steps, at - 1);
      if (run && (run.steps.length > 1 || (step as Guard).isTest)) {
        this.#writeRun(run, into);
        at += run.steps.length - 1;
        continue;
      }
      if (step.kind === "operation") {
        this.#writeOperation(step, into);
        continue;
      }
      const guards = [step];
      const joins = (next: Step | undefined): next is Guard =>
        next?.kind === "guard" &&
        !next.isTest &&
        !step.isBypass &&
        isSameList(next.exit.args, step.exit.args);
      for (let next; guards.length < MAX_GUARDS && joins((next = steps[at])); at++)
        guards.push(next);
      this.#writeGuards(guards, into);
    }
  }

  writeEnd(end: Exclude<End, { kind: "jump" | "branch" }>, into: Node[]): void {
    if (end.kind === "exit")
      into.push(...this.#takeExit(this.#numberOf(end.exit, "nothing"), end.exit.args));
    else if (
      end.value.kind === "reference" &&
      this.names.references[flagsOf(end.value)]!.value === FELL_THROUGH
    )
      into.push(this.#leaveBlock());
    else {
      const isBare =
        end.kind === "return" && end.value.kind === "literal" && end.value.detail === undefined;
      into.push(placedAt(end.place, parent(end.kind, isBare ? NONE : end.value)));
    }
  }
}

const { ARROW, ASYNC, GENERATOR, NAMED } = FunctionFlag;

export function writeProgram(
  { procedures, live }: Program,
  names: Names,
  exits: Exits,
  guards: Concealed,
): Node {
  const uses = new Map<Procedure | undefined, number>();
  for (const blocks of procedures.values())
    for (const { steps } of blocks)
      for (const step of steps)
        if (step.kind === "operation")
          uses.set(step.procedure, (uses.get(step.procedure) ?? 0) + 1);
  const definitions: Node[] = [];
  const variables = new Map<Procedure, Node>();
  const shared = { names, exits, live, guards, procedures, functionFor };

  function toFunction(procedure: Procedure, isInPlace: boolean): Node {
    const { kind, routine, definition, inputs, parameters } = procedure;
    const body = new ProcedureWriter(shared, procedure).write();
    // Learned code stands in for an exit, and so yields what the function must await.
    if (kind === "learned")
      return functionOf(routine.isAsync ? GENERATOR : ARROW, parameters, body);
    if (!definition)
      return functionOf(ARROW | NAMED | (routine.isAsync ? ASYNC : 0), [...inputs], body);
    const { unit, at, name } = definition;
    const isMethod = unit.methods.has(at);
    const bare = functionOf((flagsOf(at) & (ARROW | ASYNC)) | (name ? NAMED : 0), parameters, body);
    const closure = name || isMethod ? withName(bare, name, isMethod) : bare;
    return isInPlace && !inputs.length
      ? closure
      : functionOf(ARROW | NAMED, [...inputs], [parent("return", closure)]);
  }

  function functionFor(procedure: Procedure): Node {
    if (procedure.kind === "closure" && uses.get(procedure) === 1)
      return toFunction(procedure, true);
    if (!variables.has(procedure)) variables.set(procedure, names.procedure(procedure.name));
    return variables.get(procedure)!;
  }

  const [root] = Array.from(procedures.keys());
  const statements =
    root!.kind === "learned"
      ? [parent("return", toFunction(root!, true))]
      : new ProcedureWriter(shared, root!).write();
  for (const [procedure, variable] of variables)
    definitions.unshift(setVariable(variable, toFunction(procedure, false)));
  return block([...definitions, ...statements]);
}
