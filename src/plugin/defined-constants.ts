/** Works out the expressions whose value a `define` fixes, as a bundler's minifier would. */
import { parseExpression } from "@babel/parser";
import { constant, operate } from "../flow/values/facts.ts";
import type { Defines } from "../host/view.ts";
import type { Primitive } from "../tree/nodes.ts";
import { findDefined } from "./apply-defines.ts";
import { initializerOf, type ScopeAnalysis } from "./syntax/bindings.ts";
import type { Node } from "./syntax/nodes.ts";
import { isMember, isWrapper, keyOf } from "./syntax/shapes.ts";

export interface Known {
  readonly value: Primitive;
  /** Otherwise `value` tells only whether it is truthy, and the expression may have effects: `f() && false`. */
  readonly isExact: boolean;
  /** Whether a definition has a part in it. */
  readonly isDefined: boolean;
}

const exactly = (value: Primitive): Known => ({ value, isExact: true, isDefined: false });

function calculate(operator: string, a?: Known, b = a): Known | undefined {
  if (!a || !b || (operator !== "u!" && !(a.isExact && b.isExact))) return undefined;
  const { isConstant, value } = operate(operator, constant(a.value), constant(b.value));
  return isConstant
    ? { value, isExact: a.isExact, isDefined: a.isDefined || b.isDefined }
    : undefined;
}

/** Whether a logical operator gives its left operand, if that is known. */
export function stopsAt(operator: string, { value, isExact }: Known): boolean | undefined {
  if (operator !== "??") return Boolean(value) === (operator === "||");
  return isExact ? value !== null && value !== undefined : value ? true : undefined;
}

export class Constants {
  readonly #analysis: ScopeAnalysis;
  readonly #definitions = new Map<Node, string>();
  readonly #known = new Map<Node, Known | undefined>();

  readonly #needsNoDefinition: boolean;

  constructor(analysis: ScopeAnalysis, defines: Defines, needsNoDefinition: boolean) {
    this.#needsNoDefinition = needsNoDefinition;
    this.#analysis = analysis;
    for (const reference of Object.keys(defines).length ? analysis.references.values() : []) {
      const found = findDefined(reference, analysis, defines);
      if (found) this.#definitions.set(found.node, found.source);
    }
  }

  get isEmpty(): boolean {
    return !this.#definitions.size && !this.#needsNoDefinition;
  }

  /** Whether a branch may be removed for it. */
  decides(known: Known | undefined): known is Known {
    return known !== undefined && (known.isDefined || this.#needsNoDefinition);
  }

  /** The first answer for a node stands, whatever becomes of the node. */
  of(node: Node): Known | undefined {
    if (!this.#known.has(node)) {
      // A constant's value may name the constant.
      this.#known.set(node, undefined);
      this.#known.set(node, this.#evaluate(node));
    }
    return this.#known.get(node);
  }

  /** The expression that stands for a defined name, or for a property of a defined object literal. */
  #definitionOf(node: Node): Node | undefined {
    const source = this.#definitions.get(node);
    if (source !== undefined) return parseExpression(source);
    const object = isMember(node) ? this.#definitionOf(node.object) : undefined;
    if (!isMember(node) || object?.type !== "ObjectExpression") return undefined;
    const key = keyOf(node.property, node.computed);
    const property = object.properties.findLast(
      (each) => each.type !== "ObjectProperty" || each.computed || keyOf(each.key) === key,
    );
    return key && property?.type === "ObjectProperty" && !property.computed
      ? property.value
      : undefined;
  }

  #evaluate(node: Node): Known | undefined {
    const definition = this.#definitionOf(node);
    if (definition) {
      const known = this.of(definition);
      return known && { ...known, isDefined: true };
    }
    if (isWrapper(node)) return this.of(node.expression);
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return exactly(node.value);
      case "NullLiteral":
        return exactly(null);
      case "TemplateLiteral":
        return node.expressions.length ? undefined : exactly(node.quasis[0]!.value.cooked);
      case "ObjectExpression":
      case "ArrayExpression":
        return { value: true, isExact: false, isDefined: false };
      case "Identifier":
        return this.#ofVariable(node, node.name);
      case "UnaryExpression": {
        const operand = this.of(node.argument);
        if (node.operator === "void") return operand?.isExact ? exactly(undefined) : undefined;
        return node.operator === "delete" ? undefined : calculate(`u${node.operator}`, operand);
      }
      case "BinaryExpression": {
        const right = this.of(node.right);
        return right && calculate(node.operator, this.of(node.left), right);
      }
      case "LogicalExpression": {
        const [left, right] = [this.of(node.left), this.of(node.right)];
        const stops = left && stopsAt(node.operator, left);
        if (stops) return left;
        if (stops === false) return this.#after(left!, right);
        // `a && false` is falsy whatever `a` is.
        const decides = right && node.operator !== "??" && stopsAt(node.operator, right);
        return decides ? { ...right, isExact: false } : undefined;
      }
      case "ConditionalExpression": {
        const test = this.of(node.test);
        return test && this.#after(test, this.of(test.value ? node.consequent : node.alternate));
      }
      default:
        return undefined;
    }
  }

  #after({ isExact, isDefined }: Known, result: Known | undefined): Known | undefined {
    return (
      result && {
        value: result.value,
        isExact: isExact && result.isExact,
        isDefined: isDefined || result.isDefined,
      }
    );
  }

  #ofVariable(node: Node, name: string): Known | undefined {
    const binding = this.#analysis.references.get(node)?.binding;
    if (!binding) return name === "undefined" ? exactly(undefined) : undefined;
    const init = binding.kind === "const" && initializerOf(binding);
    const known = init ? this.of(init) : undefined;
    // A function's constant may be read before it has its value, which must still throw.
    return known?.isDefined || !binding.scope.stage.host ? known : undefined;
  }
}
