/**
 * Leaves of an imported file what the plugin has planned. Each node keeps its place.
 *
 *     const db = connect();                        →
 *     export const User = object();                →   HOST.at(40); export const User = object();
 *     route(User, () => db.find());                →   HOST.at(62); route(User, () => HOST.gaps[80].find());
 */
import { statement as parseStatement, expression as parseExpression } from "@babel/template";
import * as t from "@babel/types";
import { expandShorthand } from "../../plugin/syntax/build.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import { HOST, type Cut } from "../protocol.ts";

/** A statement for each declarator, and the node by which the plan knows it. */
function split(statement: t.Statement): [t.Statement, t.Node][] {
  const inner = ("declaration" in statement && statement.declaration) || statement;
  if (inner.type !== "VariableDeclaration") return [[statement, inner]];
  return inner.declarations.map((declarator) => {
    const declaration = { ...inner, declarations: [declarator] };
    return [inner === statement ? declaration : ({ ...statement, declaration } as t.Statement), declarator];
  });
}

function openGaps(program: t.Program, gaps: Cut["gaps"]): void {
  const ends = new Set(gaps.map(String));
  walk(program, (node) => {
    if (node.type === "ObjectProperty" && node.shorthand) become(node, expandShorthand(node));
    if (!t.isExpression(node as t.Node)) return true;
    const { start, end } = node as t.Node;
    if (!ends.has(`${start},${end}`)) return true;
    become(node, parseExpression.ast(`${HOST}.gaps[${start}]`));
    return false;
  });
}

export function applyCut(program: t.Program, cut: Cut): void {
  const [kept, actions, pauses] = [new Set(cut.kept), new Set(cut.actions), new Set(cut.pauses)];
  const ending = isEsModule(program) ? [t.exportNamedDeclaration()] : [];
  program.body = program.body.flatMap(split).flatMap(([statement, { start }]) => {
    if (pauses.has(start!)) return parseStatement.ast(`await ${HOST}.pause();`, { allowAwaitOutsideFunction: true });
    if ("specifiers" in statement && statement.specifiers?.length) {
      const specifiers = (statement.specifiers as t.Node[]).filter((each) => kept.has(each.start!));
      if (specifiers.length) return { ...statement, specifiers } as t.Statement;
      return kept.has(start!) ? t.importDeclaration([], statement.source!) : [];
    }
    if (!kept.has(start!)) return [];
    const runs = actions.has(start!) && !("source" in statement && statement.source);
    return runs ? [parseStatement.ast(`${HOST}.at(${start});`), statement] : statement;
  });
  program.body.push(...ending);
  if (cut.gaps.length) openGaps(program, cut.gaps);
}

/** It comes after the brackets are compiled, so that these functions are not marked. */
export function bindVariables(program: t.Program, { variables }: Cut): void {
  for (const [start, name] of variables) {
    const read = t.arrowFunctionExpression([], t.identifier(name));
    const bind = t.memberExpression(t.identifier(HOST), t.identifier("bind"));
    program.body.push(t.expressionStatement(t.callExpression(bind, [t.numericLiteral(start), read])));
  }
}
