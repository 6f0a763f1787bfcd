/**
 * Moves a library's templates to the end of their file, so that what comes first reads like the source.
 * A function holds them, because it can be called before its place.
 *
 *     const t = templates();
 *     const double = (x) => quote(t[0], [x]);
 *     function templates() { return [dualTemplate(…)]; }
 */
import * as t from "@babel/types";
import type { ModuleHeader } from "./module-header.ts";
import type { Options } from "./options.ts";
import { block, call, declaration, oneLine, pure } from "./syntax/build.ts";
import type { Node } from "./syntax/nodes.ts";
import { become, walk } from "./syntax/walk.ts";

const MAX_EXCERPT = 60;

/** How the source of a bracket begins, as the text of a comment. */
function excerpt({ loc }: Node, code: string): string {
  const text = code.slice(loc!.start.index, loc!.end.index).replace(/\s+/g, " ");
  const start =
    text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT).replace(/ ?\S*$/, "")} ...` : text;
  return ` ${start.replaceAll("*/", "* /")} `;
}

/** A licence or a pragma stays first. A comment that touches a definition is about that. */
function takeOpeningComments(first: t.Statement | undefined, imports: t.Statement): void {
  const comments = first?.leadingComments ?? [];
  const lineAfter = (index: number): number => (comments[index + 1] ?? first!).loc?.start.line ?? 0;
  const last = t.isImportDeclaration(first)
    ? comments.length - 1
    : comments.findLastIndex(({ loc }, index) => loc && lineAfter(index) > loc.end.line + 1);
  imports.leadingComments = comments.splice(0, last + 1);
}

/** Changes the program's references, and gives the statements to put before and after it. */
export function tablesLast(
  program: t.Program,
  header: ModuleHeader,
  code: string | undefined,
  { backend, library }: Options,
): [head: t.Statement[], foot: t.Statement[]] {
  const withoutSuspension =
    backend !== "eval" && !library!.suspends && header.helper("withoutSuspension");
  const [imports, ...declarations] = header.statements();
  const dispatchers = declarations.filter((each) => t.isFunctionDeclaration(each));
  const templates = declarations.flatMap((each) =>
    t.isVariableDeclaration(each) ? each.declarations : [],
  );
  const indexes = new Map(templates.map(({ id }, index) => [(id as t.Identifier).name, index]));

  walk(program, (node) => {
    if (node.type === "Identifier" && indexes.has(node.name)) {
      const index = t.numericLiteral(indexes.get(node.name)!);
      become(node, t.memberExpression(header.fresh("t"), index, true));
    } else if (code && node.type === "CallExpression" && node.loc) {
      const [first] = node.arguments;
      if (t.isIdentifier(first) && indexes.has(first.name))
        t.addComment(first, "trailing", excerpt(node, code));
    }
  });

  const list = t.arrayExpression(templates.map(({ init }) => oneLine(init!)));
  const result = withoutSuspension
    ? call(t.memberExpression(list, t.identifier("map")), withoutSuspension)
    : list;
  const body = block([...dispatchers.map(oneLine), t.returnStatement(result)]);
  const tables = t.functionDeclaration(header.fresh("templates"), [], body);
  t.addComment(tables, "leading", " istanbul ignore next -- the compiled form of each bracket ");
  const load = declaration("const", header.fresh("t"), pure(call(header.fresh("templates"))));
  takeOpeningComments(program.body[0], imports!);
  if (t.isVariableDeclaration(imports)) imports.declarations.forEach(oneLine);
  return [[imports!, load], [tables]];
}
