/** Does the instructions that do not change the flow of control. */
import { flagsOf, FunctionFlag, node, type Node } from "../../tree/nodes.ts";
import { createPattern } from "../built-ins/patterns.ts";
import { FUNCTION_PROTOTYPES } from "../built-ins/standard.ts";
import type { Definition, Instruction, Operand, Sharing } from "../lower/instructions.ts";
import { assignment, Impact } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isPrimitive, Late, type Value } from "../state/values.ts";
import { Allocator, lift } from "./allocate.ts";
import { admit, emit, remark } from "./emit.ts";
import { acrossLanes, varies } from "./lanes.ts";
import { applyBinary, applyUnary } from "./operators.ts";
import { deleteProperty, getProperty, setProperty, spread } from "./properties.ts";
import { suspend } from "./promises.ts";
import { Call } from "./requests.ts";
import { createArray, createObject } from "./temporaries.ts";
import { createCell, load, store } from "./variables.ts";

export function read(path: Path, operand: Operand): Value {
  if (operand >= 0) return path.resolve(path.registers[operand]);
  const { constants, unit } = path.activation.routine;
  const value = constants[~operand];
  if (unit.path || isPrimitive(value)) return value;
  const reference = unit.references.find((one) => one.value === value);
  if (reference) path.job.names.reference(value, reference.name, reference.place);
  return admit(path, value, reference?.name);
}

function define(path: Path, definition: Definition, cells: readonly Value[]): Value {
  const { at } = definition;
  if (at.kind === "function") {
    const prototype =
      FUNCTION_PROTOTYPES[(flagsOf(at) & (FunctionFlag.ASYNC | FunctionFlag.GENERATOR)) / 2]!;
    return path.create("closure", prototype, cells, undefined, definition);
  }
  const isClass = at.kind === "class";
  const name = definition.name || (isClass ? "a class" : "an object");
  remark(
    path,
    "value",
    name,
    isClass ? "it is a class" : "it has a prototype, `super` or a computed name",
  );
  const code = new Allocator(path).copy(definition, cells);
  return emit(path, code, Impact.EFFECT, isClass ? Type.FUNCTION : Type.RECORD, definition.name);
}

function readGlobal(path: Path, text: string): Late {
  const name = text.replace("typeof ", "");
  const isProbe = name !== text;
  const late = emit(
    path,
    node(isProbe ? "probe" : "global", name),
    Impact.EFFECT,
    isProbe ? Type.STRING : Type.ANY,
    name,
  );
  late.cause = { reason: "it is a global", place: path.place, from: [] };
  return late;
}

function observe(path: Path, at: Node, values: readonly Value[]): void {
  const { written, activation } = path;
  if (!values.length) return void (path.begun = { at, written, outer: path.begun });
  // An error or a `?.` may have left some expressions unfinished.
  while (path.begun && path.begun.at !== at) path.begun = path.begun.outer;
  const hasWrittenCode = written !== path.begun?.written;
  path.begun = path.begun?.outer;
  (path.block.observations ??= []).push({
    unit: activation.routine.unit,
    at,
    value: values[0],
    hasWrittenCode,
  });
}

/** These look at their first two operands. The rest only pass values on. */
const LOOKING = /*#__PURE__*/ new Set([
  "get",
  "set",
  "delete",
  "unary",
  "binary",
  "spread",
  "await",
]);

/** Gives the result, or a `Request`. */
export function perform(path: Path, instruction: Instruction): Value {
  const { op, operands } = instruction;
  const values: Value[] = [];
  for (let at = 0; at < operands.length; at++) {
    const value = read(path, operands[at]!);
    if (op !== "get" && operands[at]! < 0 && typeof value === "string") path.job.words.add(value);
    values.push(value);
  }
  if (path.lanes.length < 2 || !LOOKING.has(op) || !(varies(values[0]) || varies(values[1])))
    return operate(path, instruction, values);
  return acrossLanes(path, values, (own) => operate(path, instruction, own));
}

function operate(path: Path, { op, detail }: Instruction, values: readonly Value[]): Value {
  const first = values[0];
  const second = values[1];
  switch (op) {
    case "move":
      return first;
    case "get":
      return getProperty(path, first, second);
    case "load":
      return load(path, first);
    case "call":
      return new Call(first, second, values.slice(2));
    case "binary":
      return applyBinary(path, detail as string, first, second);
    case "unary":
      return applyUnary(path, detail as string, first);
    case "set":
      return setProperty(path, first, second, values[2]);
    case "cell":
      return createCell(path, first, detail as Sharing);
    case "store":
    case "initialize":
      return store(path, first, second, op === "initialize", detail as boolean);
    case "object":
      return createObject(path, detail as string[], values);
    case "array":
      return createArray(path, values);
    case "closure":
      return define(path, detail as Definition, values);
    case "new":
      // Without a `new.target` it would be taken for a call.
      return new Call(first ?? null, undefined, values.slice(2), second ?? null);
    case "spread":
      return spread(path, first, second);
    case "delete":
      return deleteProperty(path, first, second);
    case "regexp": {
      const [text, end] = [detail as string, (detail as string).lastIndexOf("/")];
      return createPattern(path, new RegExp(text.slice(1, end), text.slice(end + 1)));
    }
    case "global":
      return readGlobal(path, detail as string);
    case "assignGlobal":
      return emit(
        path,
        assignment(node("global", detail as string), lift(path, first)),
        Impact.EFFECT,
      );
    case "await":
      return suspend(path, first);
    default:
      return observe(path, detail as Node, values);
  }
}
