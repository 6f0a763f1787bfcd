/** Reads a program. The README has the grammar. */
import { AspectError } from "./syntax.ts";
import type { Definition, Expression, Flow, Place, Pointcut, Program } from "./syntax.ts";
import { arrow, fresh, listOf, named, tupleOf, type Type } from "./types.ts";

type Token = Place & { readonly text: string };

const TOKEN = /\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|\w+'*|->|::|[=/<>]=|&&|\|\||\S/gu;
const NAME = /^(?!(?:in|let|if|then|else)$)[a-z_]\w*'*$/;

/** Every pass recurs, and so does the engine on the code. */
const MAX_DEPTH = 100;

/** The loosest come first. Only `:` groups to the right. */
const OPERATORS = [
  ["||"],
  ["&&"],
  ["==", "/=", "<", "<=", ">", ">="],
  [":"],
  ["+", "-"],
  ["*", "/"],
];

const isPrint = (expression: Expression): boolean =>
  expression.kind === "primitive"
    ? expression.name === ";" && isPrint(expression.operands[1]!)
    : expression.kind === "apply" &&
      expression.callee.kind === "variable" &&
      /^print(ln)?$/.test(expression.callee.name);

const primitive = (place: Place, name: string, operands: Expression[]): Expression => ({
  kind: "primitive",
  place,
  name,
  operands,
});

class Parser {
  readonly #tokens: Token[];
  #at = 0;
  #depth = 0;
  /** Those of the current advice. */
  #typeVariables = new Map<string, Type>();

  constructor(source: string) {
    const lines = source.split(/\r\n?|\n/);
    this.#tokens = lines
      .flatMap((line, index) =>
        [...line.matchAll(TOKEN)].map((found) => ({
          text: found[0],
          line: index + 1,
          column: found.index + 1,
        })),
      )
      .filter(({ text }) => !text.startsWith("//"));
    this.#tokens.push({ text: "", line: lines.length, column: lines.at(-1)!.length + 1 });
  }

  get #next(): Token {
    return this.#tokens[this.#at]!;
  }

  #fail(expected: string): never {
    const { text } = this.#next;
    throw new AspectError(
      this.#next,
      `Expected ${expected}, but found ${text ? `\`${text}\`` : "the end"}`,
    );
  }

  #take(...texts: string[]): Token | undefined {
    return texts.includes(this.#next.text) ? this.#tokens[this.#at++] : undefined;
  }

  #expect(...texts: string[]): void {
    for (const text of texts) if (!this.#take(text)) this.#fail(text ? `\`${text}\`` : "the end");
  }

  #name(): string {
    return NAME.test(this.#next.text) ? this.#tokens[this.#at++]!.text : this.#fail("a name");
  }

  #list<T>(item: () => T, end: string): T[] {
    if (this.#take(end)) return [];
    const items = [item()];
    while (this.#take(",")) items.push(item());
    this.#expect(end);
    return items;
  }

  program(): Program {
    const definitions = new Map<string, Definition>();
    for (;;) {
      let end = this.#at;
      while (NAME.test(this.#tokens[end]!.text)) end++;
      const sign = this.#tokens[end]!.text;
      if (sign !== "=" && sign !== "@") break;
      const found = sign === "@" ? this.#advice() : this.#definition();
      if (definitions.has(found.name))
        throw new AspectError(found.place, `\`${found.name}\` is defined twice`);
      definitions.set(found.name, found);
      this.#expect("in");
    }
    const [place, body] = [this.#next, this.#sequence()];
    this.#expect("");
    return { definitions, main: { place, name: "", parameters: [], body, pointcuts: [] } };
  }

  #definition(): Definition {
    const [place, name, parameters] = [this.#next, this.#name(), [] as string[]];
    while (!this.#take("=")) parameters.push(this.#name());
    return { place, name, parameters, body: this.#sequence(), pointcuts: [] };
  }

  /** `x`, `(x)` or `(x :: type)`, where one colon will do. */
  #argument(): [name: string, scope: Type] {
    if (!this.#take("(")) return [this.#name(), fresh()];
    const found: [string, Type] = [this.#name(), this.#take(":", "::") ? this.type() : fresh()];
    this.#expect(")");
    return found;
  }

  #flow(): Flow {
    const sign = this.#take("cflow", "cflowbelow") ?? this.#fail("`cflow` or `cflowbelow`");
    this.#expect("(");
    const [place, target] = [this.#next, this.#name()];
    const scope = this.#next.text === "(" ? this.#argument()[1] : fresh();
    this.#expect(")");
    return { place, target, pattern: arrow([scope], fresh()), isInclusive: sign.text === "cflow" };
  }

  #advice(): Definition {
    this.#typeVariables = new Map();
    const [place, name] = [this.#next, this.#name()];
    this.#expect("@", "advice", "around", "{");
    if (this.#next.text === "}") this.#fail("a pointcut");
    const heads = this.#list(() => {
      const [place, target] = [this.#next, this.#name()];
      const [earlier, flows] = [[] as [string, Type][], [] as Flow[]];
      while (!/^[+,}]$/.test(this.#next.text)) earlier.push(this.#argument());
      while (this.#take("+")) flows.push(this.#flow());
      return { place, target, flows, earlier };
    }, "}");
    const last = this.#argument();
    const namesIn = ({ earlier }: (typeof heads)[0]): string[] =>
      [...earlier, last].map(([name]) => name);
    const parameters = namesIn(heads[0]!);
    const pointcuts = heads.map((head): Pointcut => {
      if (namesIn(head).join() !== parameters.join())
        throw new AspectError(
          head.place,
          "The pointcuts of one advice must name the same arguments",
        );
      return {
        ...head,
        pattern: arrow(
          [...head.earlier, last].map(([, scope]) => scope),
          fresh(),
        ),
      };
    });
    this.#expect("=");
    return { place, name, parameters, pointcuts, body: this.#sequence() };
  }

  type(): Type {
    const first = this.#simpleType();
    return this.#take("->") ? arrow([first], this.type()) : first;
  }

  #simpleType(): Type {
    const base = this.#take("Int", "Bool", "Char");
    if (base) return named(base.text);
    if (this.#take("[")) {
      const item = this.type();
      return (this.#expect("]"), listOf(item));
    }
    if (this.#take("(")) {
      const parts = this.#list(() => this.type(), ")");
      return parts.length === 1 ? parts[0]! : tupleOf(parts);
    }
    const name = NAME.test(this.#next.text) ? this.#name() : this.#fail("a type");
    if (!this.#typeVariables.has(name)) this.#typeVariables.set(name, fresh());
    return this.#typeVariables.get(name)!;
  }

  /** A print adds nothing to a sequence's value, so `proceed x; println "done"` gives the first's. */
  #sequence(): Expression {
    if (++this.#depth > MAX_DEPTH)
      throw new AspectError(this.#next, `This nests more than ${MAX_DEPTH} deep`);
    const [first, rest] = [this.#operation(0), this.#take(";") && this.#sequence()];
    this.#depth--;
    if (!rest) return first;
    return primitive(first.place, isPrint(rest) && !isPrint(first) ? "<;" : ";", [first, rest]);
  }

  #operation(level: number): Expression {
    if (level === OPERATORS.length) return this.#application();
    let left = this.#operation(level + 1);
    for (let sign; (sign = this.#take(...OPERATORS[level]!));)
      left = primitive(left.place, sign.text, [
        left,
        this.#operation(level + Number(sign.text !== ":")),
      ]);
    return left;
  }

  #application(): Expression {
    const place = this.#next;
    if (this.#take("\\", "λ")) {
      const parameter = this.#name();
      if (!this.#take(".")) this.#expect("->");
      return { kind: "lambda", place, parameter, body: this.#sequence() };
    }
    if (this.#take("let")) {
      const definition = this.#definition();
      return (this.#expect("in"), { kind: "let", place, definition, body: this.#sequence() });
    }
    if (this.#take("if")) {
      const operands = ["then", "else"].map((word) => [this.#sequence(), this.#expect(word)][0]!);
      return primitive(place, "if", [...operands, this.#operation(0)]);
    }
    let callee = this.#atom() ?? this.#fail("an expression");
    for (let argument; (argument = this.#atom());)
      callee = { kind: "apply", place, callee, argument };
    return callee;
  }

  #atom(): Expression | undefined {
    const place = this.#next;
    const { text } = place;
    const constant = (value: unknown, type: string): Expression => (
      this.#at++,
      { kind: "constant", place, value, type: parseType(type) }
    );
    const characters = (): string =>
      text
        .slice(1, -1)
        .replace(/\\(.)/g, (_, letter) => ({ n: "\n", t: "\t" })[letter as "n"] ?? letter);
    if (NAME.test(text)) return { kind: "variable", place, name: this.#name() };
    if (/^\d+$/.test(text)) return constant(Number(text), "Int");
    if (/^(True|False)$/.test(text)) return constant(text === "True", "Bool");
    if (/^'./.test(text)) return constant(characters(), "Char");
    if (/^"./.test(text)) return primitive(place, '"', [constant(characters(), "()")]);
    if (this.#take("["))
      return primitive(
        place,
        "[]",
        this.#list(() => this.#sequence(), "]"),
      );
    if (!this.#take("(")) return undefined;
    const parts = this.#list(() => this.#sequence(), ")");
    return parts.length === 1 ? parts[0] : primitive(place, "()", parts);
  }
}

export const parse = (source: string): Program => new Parser(source).program();

export const parseType = (source: string): Type => new Parser(source).type();
