/** The files as one program: which statements declare each name, and which mention it. */
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import { entry } from "../../tree/memo.ts";
import { isPrimitive, runsSome, textIn } from "../syntax.ts";
import { describesPage } from "./globals.ts";
import {
  addTo,
  ALL,
  exportOf,
  GLOBAL_OBJECT,
  isKind,
  isPostponed,
  splitExport,
  type File,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import type { Outline } from "./outline.ts";

const isPrimitiveConstant = ({ kind, declaration }: Binding): boolean =>
  kind === "const" &&
  declaration.type === "VariableDeclarator" &&
  declaration.id.type === "Identifier" &&
  Boolean(declaration.init && isPrimitive(declaration.init));

/** Only a call can make a closure, or an object with private fields. */
function mayMakeClosure(node: Node, { code, macros }: File): boolean {
  if (!("callee" in node)) return /^(Tagged|Class)/.test(node.type);
  return (
    !macros.has(node) && !/^(Object\.freeze|Map|Set|RegExp|Symbol)$/.test(textIn(code, node.callee))
  );
}

export class Graph {
  readonly caller: Outline;
  readonly outlines: ReadonlyMap<string, Outline>;
  /** The import that loads each file first, if imports alone lead to it. */
  readonly firstImports = new Map<File, Statement | undefined>();
  /** The globals that the program sets. */
  readonly ownGlobals = new Set<Name>();
  readonly #patched = new Set<Name>();
  readonly #declarers = new Map<Name, Statement[]>();
  readonly #mentions = new Map<Name, Mention[]>();
  readonly #origins = new Map<Name, Name[]>();
  readonly #holdsObject = new Map<Name, boolean>();

  constructor(outlines: readonly Outline[]) {
    this.caller = outlines[0]!;
    this.outlines = new Map(outlines.map((each) => [each.file.filename, each]));
    const used = new Set<Name>();
    for (const { statements } of outlines) for (const each of statements) this.#add(each, used);
    this.#linkExports(used);
    this.#followImports(this.caller, undefined);
  }

  declarersOf(name: Name): readonly Statement[] {
    return this.#declarers.get(name) ?? [];
  }

  /** Outside the arguments of the calls. */
  mentionsOf(name: Name): readonly Mention[] {
    return this.#mentions.get(name) ?? [];
  }

  /** For a file that is loaded by a specifier that the source does not spell out. */
  addAllExports(filename: string): Name {
    this.#linkExports(new Set([exportOf(filename, ALL)]));
    return exportOf(filename, ALL);
  }

  /** The names that imports and exports lead to. */
  originsOf(name: Name): readonly Name[] {
    return entry(this.#origins, name, () => this.#findOrigins(name));
  }

  #findOrigins(name: Name): Name[] {
    const found = new Set([name]);
    for (const each of found)
      for (const { kind, mentions } of this.declarersOf(each))
        if (kind === "link")
          for (const { name, use } of mentions) if (use !== "read") found.add(name);
    return [...found].filter((each) => !this.#isLink(each));
  }

  /** A function that is only ever called holds nothing. The variables that it names may. */
  mayHoldObject(name: Name): boolean {
    return entry(this.#holdsObject, name, () => {
      const isFunction = this.isDefinition(name) && this.#isOnlyCalled(name, new Set());
      const isConstant = typeof name !== "string" && isPrimitiveConstant(name);
      const isMacro = this.declarersOf(name)[0]?.file.macroBindings.has(name);
      return !isFunction && !isConstant && !isMacro && !this.#isLink(name);
    });
  }

  mayHideState(name: Name): boolean {
    return this.declarersOf(name).some(
      ({ kind, node, file }) =>
        kind === "action" && runsSome(node, (part) => mayMakeClosure(part, file)),
    );
  }

  isDefinition(name: Name): boolean {
    const declarers = this.declarersOf(name);
    return declarers.length > 0 && declarers.every(({ kind }) => kind === "definition");
  }

  /** To read a standard global changes nothing, unless the program has put a function of its own there. */
  onlyReads({ name, use }: Mention): boolean {
    return use === "read" && isKind(name, "global", "built-in") && !this.#patched.has(name);
  }

  /** Why the build has no value for a global. */
  lackOf({ name, lack, use }: Mention): string | undefined {
    if (!lack || use === "read") return lack;
    const mayBeSet = this.mentionsOf(GLOBAL_OBJECT).length > 0 && !describesPage(name);
    return mayBeSet || this.ownGlobals.has(name) ? undefined : lack;
  }

  #isLink(name: Name): boolean {
    const declarers = this.declarersOf(name);
    return declarers.length > 0
      ? declarers.every(({ kind }) => kind === "link")
      : isKind(name, "load");
  }

  #isOnlyCalled(name: Name, seen: Set<Name>): boolean {
    if (seen.has(name)) return true;
    seen.add(name);
    return this.mentionsOf(name).every(({ use, statement }) =>
      statement.kind === "link"
        ? statement.declares.every((alias) => this.#isOnlyCalled(alias, seen))
        : use === "call",
    );
  }

  #add(statement: Statement, used: Set<Name>): void {
    for (const name of new Set(statement.declares)) addTo(this.#declarers, name, statement);
    for (const mention of statement.mentions) {
      if (mention.statement !== statement) continue;
      const { name, use } = mention;
      used.add(name);
      if (use === "store" && isKind(name, "global")) {
        this.ownGlobals.add(name);
        if (statement.mentions.some((each) => isPostponed(each, statement)))
          this.#patched.add(name);
      }
      if (statement.kind !== "argument") addTo(this.#mentions, name, mention);
    }
  }

  #linkExports(used: Set<Name>): void {
    for (const name of used)
      if (isKind(name, "export") && !this.#declarers.has(name))
        for (const link of this.#linksFor(name)) this.#add(link, used);
  }

  /** For an export that no statement declares by name: `*`, or one that comes by `export *` or from CommonJS. */
  #linksFor(name: Name): Statement[] {
    const [filename, key] = splitExport(name);
    const outline = this.outlines.get(filename);
    const linkAt = (
      at: Omit<Statement, "kind" | "declares" | "mentions">,
      to: Name[],
    ): Statement => {
      const link: Statement = { ...at, kind: "link", declares: [name], mentions: [] };
      const { node } = at;
      for (const target of to)
        link.mentions.push({
          name: target,
          node,
          statement: link,
          use: "other",
          functions: 0,
          brackets: 0,
        });
      return link;
    };
    if (!outline) return [];
    const { file, statements, stars } = outline;
    const { program: node, analysis } = file;
    const whole = {
      file,
      node,
      block: node,
      scope: analysis.program,
      parent: undefined,
      functions: 0,
      brackets: 0,
    };
    const own = statements.flatMap(({ declares }) =>
      declares.filter((each) => isKind(each, "export")),
    );
    const isOpen = !isEsModule(node) || own.includes(exportOf(filename, ALL));
    return [
      linkAt(whole, key === ALL ? own : isOpen ? [exportOf(filename, ALL)] : []),
      ...stars.map(([star, source]) => linkAt(star, source.namesOf(key))),
    ];
  }

  #followImports({ file, loads }: Outline, by: Statement | undefined): void {
    this.firstImports.set(file, by);
    for (const { statement, filename } of loads) {
      const next = this.outlines.get(filename);
      if (next && "source" in statement.node && !this.firstImports.has(next.file))
        this.#followImports(next, statement);
    }
  }
}
