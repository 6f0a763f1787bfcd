/**
 * Lowers a tree to steps, in the order of evaluation.
 *
 *     if (a) x = y + 1;   →   READ a; BRANCH L; READ y; COMPUTE y + 1; CALL; ASSIGN x; LABEL L
 */
import {
  CallFlag,
  flagsOf,
  indexOf,
  isHoisted,
  isLoop,
  literal,
  node,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { Label, namedLabel, Op, OUTSIDE, StepFlag, type Flow, type Step } from "./steps.ts";

const UNDEFINED = literal(undefined);
const TRUE = literal(true);
const NO_NAMES: number[] = [];
const LOOP_TEST = StepFlag.IN_LOOP_TEST | StepFlag.LEAVES_LOOP;

/** The operators that never call `valueOf`. */
const isInert = (operator: string): boolean =>
  operator === "===" ||
  operator === "!==" ||
  operator === "!" ||
  operator === "typeof" ||
  operator === "void";

/** The outcome on which `&&`, `||` or `??` skips its right operand. */
const skipFlags = (operator: string): number =>
  operator === "&&" ? 0 : StepFlag.IF_TRUTHY | (operator === "??" ? StepFlag.NULLISH : 0);

/** Whether its truth is that of its operands. */
const isCompoundTest = ({ kind, detail }: Node): boolean =>
  kind === "conditional" ||
  kind === "sequence" ||
  (kind === "logical" ? detail !== "??" : kind === "unary" && detail === "!");

/** `test` has the flags of the hole, if the tree is a plug whose container tests it. */
export function lower(root: Node, test = 0): Flow {
  const steps: Step[] = [];
  const holes: number[] = [];
  const holeSteps: Step[] = [];
  const functions: Step[] = [];
  const stores: Step[] = [];
  let statement: Step | undefined;
  let host = OUTSIDE;
  let labels = 0;
  let lastAssignment = -1;
  let lastHole = -1;
  let breakLabel = 0;
  let continueLabel = 0;
  let chainLabel = 0;

  function emit(op: Op, at: Node, label = 0, partner = 0): Step {
    const step: Step = {
      op,
      index: steps.length,
      node: at,
      statement,
      host,
      value: undefined,
      label,
      partner,
      flags: 0,
      holes: undefined,
    };
    steps.push(step);
    return step;
  }

  /** `start` is the index of the first step of `value`. */
  function emitValued(op: Op, at: Node, value: Node | undefined, start: number): Step {
    const step = emit(op, at);
    step.value = value;
    if (lastAssignment >= start) step.flags = StepFlag.DISTURBED;
    if (value) step.holes = holesSince(start);
    return step;
  }

  function holesSince(start: number): number[] | undefined {
    if (lastHole < start) return undefined;
    const first = holes.findLastIndex((hole) => hole < start) + 1;
    return holes.slice(first).map((hole) => indexOf(steps[hole]!.node));
  }

  function emitHole(at: Node): Step {
    holes.push((lastHole = steps.length));
    return (holeSteps[indexOf(at)] = emit(Op.HOLE, at));
  }

  function close(opening: Step, op: Op): Step {
    opening.partner = steps.length;
    return emit(op, opening.node, opening.label, opening.index);
  }

  /** Where the jumps to each added label may begin. */
  const starts = [0];
  const newLabel = (): number => (starts.push(steps.length), --labels);
  const land = (label: number): unknown => emit(Op.LABEL, NONE, label, starts[-label]);

  function branch(label: number, value?: Node, flags = 0): void {
    const step = emit(Op.BRANCH, NONE, label);
    step.value = value;
    step.flags = flags;
  }

  /**
   * Evaluates a test, and jumps on the outcome that `flags` names. Each operand jumps by itself, so
   * in `if (a && (x = f())) g(x)` no path leads to `g` past the assignment.
   */
  function condition(at: Node, label: number, flags: number): void {
    const { kind, detail, children } = at;
    if (kind === "hole") {
      const step = emitHole(at);
      step.label = label;
      step.flags = flags | StepFlag.TESTS;
    } else if (flags & StepFlag.NULLISH || !isCompoundTest(at)) {
      expression(at);
      branch(label, at, flags);
    } else if (kind === "unary") {
      // The operand jumps, so the negation has no place after it.
      const negation = emit(Op.COMPUTE, at);
      condition(children[0]!, label, flags ^ StepFlag.IF_TRUTHY);
      negation.value = at;
      negation.holes = holesSince(negation.index);
    } else if (kind === "sequence") {
      children.slice(0, -1).forEach(expression);
      condition(children.at(-1)!, label, flags);
    } else if (kind === "conditional") {
      choose(at, (arm) => condition(arm, label, flags), flags & StepFlag.IN_LOOP_TEST);
    } else if (skipFlags(detail as string) === (flags & StepFlag.IF_TRUTHY)) {
      for (const operand of children) condition(operand, label, flags);
    } else {
      const end = shortCircuit(detail as string, children[0]!, flags & StepFlag.IN_LOOP_TEST);
      condition(children[1]!, label, flags);
      land(end);
    }
  }

  function choose({ children }: Node, visit: (arm: Node) => void, flags = 0): void {
    const [question, yes, no] = children as [Node, Node, Node];
    const otherwise = newLabel();
    condition(question, otherwise, flags);
    visit(yes);
    const end = no === NONE ? 0 : newLabel();
    if (end) emit(Op.JUMP, NONE, end);
    land(otherwise);
    if (!end) return;
    visit(no);
    land(end);
  }

  /** Skips what follows `left`, if `operator` can. Gives the label to land on. */
  function shortCircuit(operator: string, left: Node, flags = 0): number {
    const end = newLabel();
    condition(left, end, flags | skipFlags(operator));
    return end;
  }

  function compute(operation: Node, start: number): void {
    emitValued(Op.COMPUTE, operation, operation, start);
    if (!isInert(textOf(operation))) emit(Op.CALL, operation);
  }

  /** Evaluates what an assignment evaluates before its right side. */
  function locate(target: Node): void {
    if (target.kind === "hole") emitHole(target).flags = StepFlag.WRITE_ONLY;
    else if (target.kind === "member" || target.kind === "global") expression(target);
  }

  function store(target: Node, flags: number, value?: Node, start = steps.length): void {
    const { kind, children } = target;
    if (kind === "variable" || kind === "hole") {
      const step = emitValued(kind === "hole" ? Op.STORE : Op.ASSIGN, target, value, start);
      step.flags |= flags;
      if (kind === "hole") stores.push(step);
      lastAssignment = step.index;
      return;
    }
    if (kind === "none") return;
    lastAssignment = emit(Op.CALL, target).index;
    if (kind === "array" || kind === "object") {
      for (const element of children) bind(element, flags);
      emit(Op.CALL, target);
    }
  }

  /** Assigns a value that no expression gives: an argument, an element or an exception. */
  function bind(pattern: Node, flags: number): void {
    const { kind, children } = pattern;
    if (kind === "property") {
      expression(children[0]!);
      emit(Op.CALL, pattern);
    }
    if (kind === "property" || kind === "spread") return bind(children.at(-1)!, flags);
    const target = kind === "default" ? children[0]! : pattern;
    locate(target);
    if (kind === "default") {
      const end = newLabel();
      branch(end);
      expression(children[1]!);
      land(end);
    }
    store(target, flags);
  }

  function assignment({ children, detail }: Node): void {
    const [target, value] = children as [Node, Node];
    const operator = (detail as string).slice(0, -1);
    const isLogical = operator === "&&" || operator === "||" || operator === "??";
    if (operator && !isLogical) return modify(node("binary", operator, children));
    const end = isLogical ? shortCircuit(operator, target) : (locate(target), 0);
    const start = steps.length;
    expression(value);
    store(target, 0, value, start);
    if (end) land(end);
  }

  /** Stores the result of an operation in its first operand. */
  function modify(operation: Node): void {
    const start = steps.length;
    expression(operation);
    store(operation.children[0]!, 0, operation, start);
  }

  function boundary(at: Node, parameters: readonly Node[], body: Node): void {
    const opening = emit(Op.FUNCTION, at);
    functions.push(opening);
    statement = undefined;
    host = opening.index;
    for (const parameter of parameters) bind(parameter, StepFlag.DECLARES);
    if (body.kind === "block") visit(body);
    else expression(body);
    ({ statement, host } = opening);
    close(opening, Op.END_FUNCTION);
  }

  function expression(at: Node): void {
    const { kind, children } = at;
    const start = steps.length;
    switch (kind) {
      case "variable":
        return void emit(Op.READ, at);
      case "literal":
      case "value":
      case "reference":
      case "text":
      case "key":
      case "none":
        return;
      case "hole":
        return void emitHole(at);
      case "binary":
      case "unary":
        for (const operand of children) expression(operand);
        return compute(at, start);
      case "assign":
        return assignment(at);
      case "update":
        return modify(node("unary", textOf(at).replace("x", ""), children));
      case "logical": {
        const end = shortCircuit(textOf(at), children[0]!);
        expression(children[1]!);
        return void land(end);
      }
      case "conditional":
        return choose(at, expression);
      case "chain": {
        const outer = chainLabel;
        chainLabel = newLabel();
        expression(children[0]!);
        land(chainLabel);
        return void (chainLabel = outer);
      }
      case "member":
      case "call":
      case "new":
      case "tagged": {
        if (kind !== "new" && flagsOf(at) & CallFlag.OPTIONAL)
          condition(children[0]!, chainLabel, StepFlag.NULLISH);
        else expression(children[0]!);
        for (let index = 1; index < children.length; index++) expression(children[index]!);
        return void emitValued(Op.CALL, at, kind === "member" ? undefined : children[0], start);
      }
      case "function":
        return boundary(at, children[1]!.children, children[2]!);
      case "initializer":
        return boundary(at, [], children[0]!);
      case "class":
        expression(children[1]!);
        expression(children[2]!);
        return void emit(Op.CALL, at);
      case "sequence":
      case "array":
      case "members":
      case "property":
      case "method":
      case "field":
        return children.forEach(expression);
      default:
        children.forEach(expression);
        emit(Op.CALL, at);
    }
  }

  function declare({ children, detail }: Node): void {
    for (const declarator of children) {
      const [target, value] = declarator.children as [Node, Node];
      const start = steps.length;
      expression(value);
      if (value !== NONE) store(target, StepFlag.DECLARES, value, start);
      else if (detail !== "var") store(target, StepFlag.DECLARES | StepFlag.EMPTY, UNDEFINED);
      else emit(Op.HOIST, target);
    }
  }

  /** A function is there from the start of its block. */
  function hoistFunctions(statements: readonly Node[]): void {
    for (const each of statements) if (isHoisted(each)) visitLabeled(each, NO_NAMES);
  }

  /** `names` are the labels that the source gives the loop. */
  function loop(at: Node, names: readonly number[]): void {
    const { kind, children } = at;
    const [first, second, third] = children as [Node, Node, Node];
    const outer = [breakLabel, continueLabel] as const;
    if (kind === "for") (first.kind === "declare" ? declare : expression)(first);
    else if (kind === "each") {
      expression(second);
      emit(Op.CALL, at);
    }
    const end = (breakLabel = newLabel());
    const opening = emit(Op.LOOP, at, newLabel());
    continueLabel = newLabel();
    const stay = (question: Node): void =>
      condition(question === NONE ? TRUE : question, end, LOOP_TEST);

    if (kind === "each") {
      emit(Op.CALL, at);
      branch(end);
      if (first.kind === "declare") bind(first.children[0]!.children[0]!, StepFlag.DECLARES);
      else bind(first, 0);
    } else if (kind !== "do") stay(kind === "for" ? second : first);
    visit(kind === "do" ? first : children.at(-1)!);
    land(continueLabel);
    for (const name of names) emit(Op.LABEL, NONE, namedLabel(name, true), opening.index + 1);
    if (kind === "for") expression(third);
    else if (kind === "do") stay(second);
    close(opening, Op.END_LOOP);
    land(end);
    if (kind === "each") emit(Op.CALL, at);
    [breakLabel, continueLabel] = outer;
  }

  function switchStatement({ children: [subject, ...cases] }: Node): void {
    const outer = breakLabel;
    expression(subject!);
    for (const { children } of cases) hoistFunctions(children);
    const end = (breakLabel = newLabel());
    const entries = cases.map(({ children: [test] }) => {
      const entry = newLabel();
      expression(test!);
      if (test !== NONE) branch(entry);
      return entry;
    });
    emit(Op.JUMP, NONE, entries[cases.findIndex(({ children }) => children[0] === NONE)] ?? end);
    cases.forEach(({ children }, index) => {
      land(entries[index]!);
      for (const child of children.slice(1)) visit(child);
    });
    land(end);
    breakLabel = outer;
  }

  function tryStatement(at: Node): void {
    const [body, parameter, handler, finalizer] = at.children as [Node, Node, Node, Node];
    const guard = finalizer === NONE ? undefined : emit(Op.GUARD, at, newLabel());
    if (handler === NONE) visit(body);
    else {
      const opening = emit(Op.TRY, at, newLabel());
      visit(body);
      close(opening, Op.END_TRY);
      const end = newLabel();
      emit(Op.JUMP, NONE, end);
      land(opening.label);
      bind(parameter, StepFlag.DECLARES);
      visit(handler);
      land(end);
    }
    if (!guard) return;
    const opening = close(guard, Op.FINALLY);
    visit(finalizer);
    close(opening, Op.END_FINALLY);
  }

  function control(at: Node, names: readonly number[]): void {
    const { kind, children } = at;
    const first = children[0]!;
    if (isLoop(at)) return loop(at, names);
    switch (kind) {
      case "expression":
        return expression(first);
      case "declare":
        return declare(at);
      case "splice":
        return void emitHole(at);
      case "if":
        return choose(at, visit);
      case "define":
        expression(first);
        return store(first.children[0]!, StepFlag.DECLARES);
      case "switch":
        return switchStatement(at);
      case "try":
        return tryStatement(at);
      case "labeled": {
        const start = steps.length;
        visitLabeled(children[1]!, [...names, indexOf(first)]);
        return void emit(Op.LABEL, NONE, namedLabel(indexOf(first), false), start);
      }
      case "break":
      case "continue": {
        const nearest = kind === "break" ? breakLabel : continueLabel;
        const label = first === NONE ? nearest : namedLabel(indexOf(first), kind === "continue");
        return void emit(Op.JUMP, first, label);
      }
      case "return":
      case "throw":
        expression(first);
        emit(Op.JUMP, NONE, kind === "return" ? Label.RETURN : Label.THROW);
    }
  }

  function visitLabeled(at: Node, names: readonly number[]): void {
    if (at.kind === "block") {
      hoistFunctions(at.children);
      return at.children.forEach(visit);
    }
    const outer = statement;
    const opening = (statement = emit(Op.STATEMENT, at));
    control(at, names);
    close(opening, Op.END_STATEMENT);
    statement = outer;
  }

  function visit(at: Node): void {
    if (!isHoisted(at)) visitLabeled(at, NO_NAMES);
  }

  if (test) condition(root, Label.TEST, test);
  else if (root.kind === "block") visit(root);
  else expression(root);
  return { steps, assigns: lastAssignment >= 0, functions, stores, holeSteps };
}
