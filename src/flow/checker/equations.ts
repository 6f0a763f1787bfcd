/** The gauges for the expressions of one template, and the ports that they depend on. */
import { indexOf, isOperation, type Node } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import { StepFlag, type Step } from "../framework/steps.ts";
import { gauge, gaugeFor, constantGauge, converted, ofTypes, type Gauge } from "./gauges.ts";
import { ANY, ofPort, READ, Type, typeOf } from "./estimates.ts";
import { resultOf } from "./operations.ts";

/** A value that only the whole program gives. `index` is that of a variable, or a slot's position. */
export interface Port {
  /**
   * - `entering`: what a variable holds where a part begins.
   * - `captured`: what it holds when a function starts that has no hole, and does not declare it.
   * - `shared`: anything if a closure assigns the variable, and otherwise nothing.
   */
  readonly kind: "entering" | "captured" | "shared" | "plug" | "persisted";
  readonly index: number;
}

export class Equations {
  readonly ports: Port[] = [];
  readonly #description: Description;
  readonly #values = new Map<Node, Gauge>();
  readonly #held = new Map<Node, Gauge>();
  readonly #persisted = new Map<number, Gauge>();

  constructor(description: Description) {
    this.#description = description;
  }

  addPort(kind: Port["kind"], index: number): Gauge {
    return constantGauge(ofPort(this.ports.push({ kind, index }) - 1));
  }

  /** What a variable holds at one read of it. It has no operands until a walk reaches the read. */
  heldAt(read: Node): Gauge {
    return gaugeFor(this.#held, read);
  }

  readonly gaugeOf = (at: Node): Gauge => gaugeFor(this.#values, at, () => this.#create(at));

  storedBy({ flags, value }: Step): Gauge {
    if (flags & StepFlag.EMPTY) return ofTypes(Type.UNASSIGNED);
    return value ? this.gaugeOf(value) : ofTypes(ANY);
  }

  #create(at: Node): Gauge {
    const { kind, detail, children } = at;
    if (isOperation(at))
      return gauge(children.map(this.gaugeOf), (operands) =>
        resultOf(
          at,
          operands.map(({ estimate }) => estimate),
        ),
      );
    switch (kind) {
      case "variable":
        return converted(this.heldAt(at), READ);
      case "hole":
        return converted(this.addPort("plug", indexOf(at)), READ);
      case "value": {
        // Slots that name one variable of the generator have one argument.
        const argument = this.#description.slots[indexOf(at)]?.argument ?? indexOf(at);
        return gaugeFor(this.#persisted, argument, () =>
          converted(this.addPort("persisted", indexOf(at)), READ),
        );
      }
      case "literal":
        return ofTypes(typeOf(detail));
      case "template":
      case "probe":
        return ofTypes(Type.STRING);
      case "delete":
        return ofTypes(Type.BOOLEAN);
      case "logical":
      case "conditional":
        return gauge(children.slice(-2).map(this.gaugeOf));
      default:
        return kind === "sequence" || (kind === "assign" && detail === "=")
          ? this.gaugeOf(children.at(-1)!)
          : ofTypes(ANY);
    }
  }
}
