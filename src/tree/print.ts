/**
 * Prints a tree as the text of a template: spaces and newlines are layout, and `~` keeps the next
 * character. An expression that has moved is hidden behind `(0, …)` wherever its shape would show.
 */
import { Context, Precedence } from "../runtime/format.ts";
import { literal, plainKey } from "../runtime/literal.ts";
import { CallFlag, flagsOf, FunctionFlag, isAnonymous, NONE, textOf, type Node } from "./nodes.ts";
import { BINARY, precedenceOf, startsAmbiguously, startsWithCall } from "./precedence.ts";

/** Gives the text of a variable or persisted object, or its number in the template's text. */
export type Spell = (leaf: Node) => string | number;

const escaped = (text: string): string => text.replace(/[~ \n]/g, "~$&");
const words = (text: string): string => text && `${escaped(text)}~ `;

const SIMPLE_STATEMENT = /^(block|expression|return|throw|break|continue)$/;

/** After the key, the character that would run together with it into another token. */
const CLASHES: Record<string, string> = { "+": "+", "-": "-", "/": "/", "<": "!" };

/** As a callee it would pass a receiver, or be a direct `eval`. */
export const passesReceiver = ({ kind, detail, children }: Node): boolean =>
  kind === "member" ||
  (kind === "chain" && children[0]!.kind === "member") ||
  (kind === "global" && detail === "eval");

/**
 * `root` is an expression, or a block whose statements are printed without its braces.
 * `mark` gives a slot that records where the statement after it was written.
 */
export function print(
  root: Node,
  spell: Spell,
  mark: (place: string) => number,
): (string | number)[] {
  const pieces: (string | number)[] = [];
  let out = "";
  let clash: string | undefined;
  let isInForInit = false;

  function write(text: string): void {
    if (clash !== undefined && text[0] === clash) out += "~ ";
    clash = undefined;
    out += text;
  }

  function refer(slot: number): void {
    pieces.push(out, slot);
    out = "";
    clash = undefined;
  }

  function operator(text: string, after: string): void {
    write(text);
    out += after;
    clash = CLASHES[text];
  }

  function wrapped(opening: string, at: Node): void {
    write(opening);
    expression(at, opening === "(" ? Precedence.SEQUENCE : Precedence.ASSIGNMENT);
    write(")");
  }

  const hiddenIf = (isRevealing: boolean, at: Node, demand: number): void =>
    isRevealing ? wrapped("(0, ", at) : expression(at, demand);

  const value = (at: Node): void =>
    hiddenIf(isAnonymous(at) && !(flagsOf(at) & FunctionFlag.NAMED), at, Precedence.ASSIGNMENT);

  const leading = (at: Node, demand: number): void =>
    startsAmbiguously(at) ? wrapped("(", at) : expression(at, demand);

  function list(items: readonly Node[], opening: string, closing: string, separator = ", "): void {
    write(opening);
    items.forEach((item, index) => {
      if (index) write(separator);
      expression(item, Precedence.ASSIGNMENT);
    });
    write(items.at(-1) === NONE ? `,${closing}` : closing);
  }

  function key(at: Node, context: number): void {
    const { kind, detail } = at;
    const isPrivate = kind === "text" && textOf(at)[0] === "#";
    if (isPrivate || (kind === "key" && context === Context.KEY))
      return write((context === Context.KEY ? "" : ".") + escaped(textOf(at)));
    const plain = kind === "literal" && typeof detail === "string" && plainKey(detail, context);
    if (plain) return write(escaped(plain));
    write("[");
    expression(at, Precedence.ASSIGNMENT);
    write("]");
  }

  function property({ children }: Node): void {
    const [name, content] = children as [Node, Node];
    const isShorthand =
      name.kind === "key" &&
      name.detail !== "__proto__" &&
      content.kind === "variable" &&
      spell(content) === name.detail;
    if (!isShorthand) {
      key(name, Context.KEY);
      write(": ");
    }
    value(content);
  }

  function signature({ children }: Node): void {
    list(children[1]!.children, "(", ") ");
    statement(children[2]!);
  }

  function arrow({ children }: Node): void {
    const [, { children: parameters }, body] = children as [Node, Node, Node];
    if (parameters.length === 1 && parameters[0]!.kind === "variable") list(parameters, "", " => ");
    else list(parameters, "(", ") => ");
    const [only, other] = body.children;
    if (only?.kind === "return" && !other && only.children[0] !== NONE)
      leading(only.children[0]!, Precedence.ASSIGNMENT);
    else statement(body);
  }

  function definition(at: Node): void {
    const [name, base, members] = at.children as [Node, Node, Node];
    const flags = flagsOf(at);
    if (flags & FunctionFlag.ASYNC) write("async~ ");
    if (flags & FunctionFlag.ARROW) return arrow(at);
    write(at.kind + (flags & FunctionFlag.GENERATOR ? "*" : "") + (name === NONE ? " " : "~ "));
    expression(name, Precedence.PRIMARY);
    if (at.kind === "function") return signature(at);
    if (base !== NONE) {
      write("~ extends~ ");
      expression(base, Precedence.CALL);
    }
    list(members.children, " {\n", "\n}", "\n");
  }

  function binary(at: Node): void {
    const [left, right] = at.children as [Node, Node];
    const text = textOf(at);
    const own = precedenceOf(at);
    const demand = text === "??" ? BINARY.get("|")! : own + 1;
    const continues = (operand: Node): boolean =>
      operand.kind === "logical" && operand.detail === text;
    expression(
      left,
      text === "**" ? Precedence.UPDATE : text === "??" && !continues(left) ? demand : own,
    );
    const space = text[0] === "i" ? "~ " : " ";
    write(space);
    operator(text, space);
    expression(right, text === "**" || continues(right) ? own : demand);
  }

  function invocation(at: Node): void {
    const [callee, ...args] = at.children as [Node, ...Node[]];
    if (at.kind === "new") {
      write("new~ ");
      expression(callee, startsWithCall(callee) ? Precedence.PRIMARY : Precedence.CALL);
    } else
      hiddenIf(
        passesReceiver(callee) && !(flagsOf(at) & CallFlag.ON_RECEIVER),
        callee,
        Precedence.CALL,
      );
    if (at.kind === "tagged") expression(args[0]!, Precedence.PRIMARY);
    else list(args, at.kind === "call" && flagsOf(at) & CallFlag.OPTIONAL ? "?.(" : "(", ")");
  }

  function member(at: Node): void {
    const [object, name] = at.children as [Node, Node];
    expression(object, Precedence.CALL);
    if (flagsOf(at) & CallFlag.OPTIONAL) {
      const isDotted =
        name.kind === "text"
          ? textOf(name)[0] === "#"
          : name.kind === "literal" &&
            typeof name.detail === "string" &&
            plainKey(name.detail, Context.MEMBER);
      write(isDotted ? "?" : "?.");
    }
    key(name, Context.MEMBER);
  }

  function expression(at: Node, demand: number): void {
    const { kind, detail, children } = at;
    const [first, second] = children as [Node, Node];
    const isBareIn = isInForInit && kind === "binary" && detail === "in";
    const isParenthesized = isBareIn || precedenceOf(at) < demand;
    if (isParenthesized) write("(");
    switch (kind) {
      case "variable":
      case "reference": {
        const spelling = spell(at);
        if (typeof spelling === "string") write(spelling);
        else refer(spelling);
        break;
      }
      case "literal":
        write(escaped(literal(detail)!));
        break;
      case "global":
      case "text":
        write(escaped(textOf(at)));
        break;
      case "probe":
        write(`typeof~ ${textOf(at)}`);
        break;
      case "template":
        write("`");
        children.forEach((part, index) => {
          if (index % 2) list([part], "${", "}");
          else write(escaped(textOf(part)));
        });
        write("`");
        break;
      case "array":
        list(children, "[", "]");
        break;
      case "object":
        list(children, "{\n", "\n}", ",\n");
        break;
      case "spread":
        list(children, "...", "");
        break;
      case "property":
        property(at);
        break;
      case "method":
        write(words(textOf(at)));
        write(
          (flagsOf(second) & FunctionFlag.ASYNC ? "async~ " : "") +
            (flagsOf(second) & FunctionFlag.GENERATOR ? "*" : ""),
        );
        key(first, Context.KEY);
        signature(second);
        break;
      case "field":
        write(words(textOf(at)));
        key(first, Context.KEY);
        if (second !== NONE) {
          write(" = ");
          value(second.children[0]!);
        }
        write(";");
        break;
      case "initializer":
        write("static ");
        statement(first);
        break;
      case "declarator":
      case "default":
      case "assign":
        expression(first, Precedence.CALL);
        if (second === NONE) break;
        write(` ${kind === "assign" ? textOf(at) : "="} `);
        if (first.kind === "member") expression(second, Precedence.ASSIGNMENT);
        else value(second);
        break;
      case "declare":
        list(children, words(textOf(at)), "");
        break;
      case "function":
      case "class":
        definition(at);
        break;
      case "unary":
        operator(detail === "~" ? "~~" : textOf(at), textOf(at).length > 1 ? "~ " : "");
        hiddenIf(detail === "typeof" && first.kind === "global", first, Precedence.UNARY);
        break;
      case "delete":
        write("delete~ ");
        expression(first, Precedence.UNARY);
        break;
      case "update": {
        const [before, after] = textOf(at).split("x") as [string, string];
        if (before) write(before);
        expression(first, Precedence.CALL);
        write(after);
        break;
      }
      case "binary":
      case "logical":
        binary(at);
        break;
      case "conditional":
        expression(first, Precedence.CONDITIONAL + 1);
        list(children.slice(1), " ? ", "", " : ");
        break;
      case "sequence":
        list(children, "", "");
        break;
      case "member":
        member(at);
        break;
      case "call":
      case "new":
      case "tagged":
        invocation(at);
        break;
      case "chain":
        expression(first, Precedence.CALL);
        break;
      case "suspend":
        write(first === NONE ? textOf(at) : words(textOf(at)));
        expression(first, precedenceOf(at));
    }
    if (isParenthesized) write(")");
  }

  function statements(items: readonly Node[]): void {
    for (const item of items) {
      statement(item);
      write("\n");
    }
  }

  function headed(keyword: string, head: Node): void {
    write(`${keyword} `);
    wrapped("(", head);
    write(" ");
  }

  function ifStatement({ children }: Node): void {
    const [test, yes, no] = children as [Node, Node, Node];
    headed("if", test);
    // Without braces, an `if` at the end of this arm would take the `else`.
    if (no === NONE || SIMPLE_STATEMENT.test(yes.kind)) statement(yes);
    else statement({ ...yes, kind: "block", children: [yes] });
    if (no === NONE) return;
    write(yes.kind === "block" ? " else" : "\nelse");
    write(no.kind === "block" ? " " : "~ ");
    statement(no);
  }

  function loopHead({ kind, detail, children }: Node): void {
    const [first, second, third] = children as [Node, Node, Node];
    const outer = isInForInit;
    write(detail === "await" ? "for~ await (" : "for (");
    isInForInit = true;
    // `for (async of` would begin an arrow function.
    const isAsync = (first.kind === "variable" ? spell(first) : first.detail) === "async";
    if (isAsync && first.kind !== "literal") wrapped("(", first);
    else expression(first, Precedence.SEQUENCE);
    isInForInit = outer;
    if (kind === "each") return list([second], detail === "in" ? "~ in~ " : "~ of~ ", ") ");
    for (const clause of [second, third]) {
      write(clause === NONE ? ";" : "; ");
      expression(clause, Precedence.SEQUENCE);
    }
    write(") ");
  }

  function statement(at: Node): void {
    const { kind, children } = at;
    const [first, second, third] = children as [Node, Node, Node];
    if (at.place && kind !== "block" && kind !== "case") refer(mark(at.place));
    switch (kind) {
      case "block":
        write("{\n");
        statements(children);
        return write("}");
      case "define":
        return definition(first);
      case "if":
        return ifStatement(at);
      case "for":
      case "each":
        loopHead(at);
        return statement(children.at(-1)!);
      case "while":
        headed("while", first);
        return statement(second);
      case "do":
        write("do~ ");
        statement(first);
        write(" while ");
        wrapped("(", second);
        break;
      case "try":
        write("try ");
        statement(first);
        if (third !== NONE) {
          if (second === NONE) write(" catch ");
          else headed(" catch", second);
          statement(third);
        }
        if (children[3] === NONE) return;
        write(" finally ");
        return statement(children[3]!);
      case "switch":
        headed("switch", first);
        return statement({ ...at, kind: "block", children: children.slice(1) });
      case "case":
        write(first === NONE ? "default" : "case~ ");
        expression(first, Precedence.SEQUENCE);
        write(":\n");
        return statements(children.slice(1));
      case "labeled":
        list([first], "", ": ");
        return statement(second);
      case "expression":
        leading(first, Precedence.SEQUENCE);
        break;
      case "declare":
        expression(at, Precedence.SEQUENCE);
        break;
      default:
        write(first && first !== NONE ? words(kind) : kind);
        if (first) expression(first, Precedence.SEQUENCE);
    }
    write(";");
  }

  if (root.kind === "block") statements(root.children);
  else expression(root, Precedence.SEQUENCE);
  return [...pieces, out];
}
