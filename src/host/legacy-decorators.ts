/**
 * TypeScript's `experimentalDecorators`: they are applied once the class is complete.
 *
 *     class A { @check a!: number }   →   class A { a }  decorate([check], A.prototype, "a", true);
 *
 * Babel's legacy mode differs: it hands a field's decorator a descriptor, and takes no parameters.
 */
import type { NodePath, PluginObj } from "@babel/core";
import { statement } from "@babel/template";
import * as t from "@babel/types";

/** The last decorator comes first, and each may replace what it is given. */
const DECORATE = statement(`function %%name%%(decorators, target, key, isField) {
  const isClass = key === undefined;
  let result = isClass ? target : isField ? undefined : Object.getOwnPropertyDescriptor(target, key);
  for (const decorator of decorators.reverse())
    result = (isClass ? decorator?.(result) : decorator?.(target, key, result)) || result;
  if (!isClass && result) Object.defineProperty(target, key, result);
  return result;
}`);

const ON_PARAMETER = statement(
  "((decorator) => (target, key) => void decorator(target, key, %%index%%))(%%decorator%%)",
);

/** `Reflect.metadata` exists only if the program has loaded a library for it. */
function optionalMetadata(decorator: t.Expression): t.Expression {
  return t.isCallExpression(decorator) && t.matchesPattern(decorator.callee, "Reflect.metadata")
    ? t.optionalCallExpression(decorator.callee as t.Expression, decorator.arguments, true)
    : decorator;
}

function takeDecorators(node: t.Node): t.Expression[] {
  if (!("decorators" in node) || !node.decorators) return [];
  const { decorators } = node;
  node.decorators = null;
  return decorators.map(({ expression }) => optionalMetadata(expression));
}

const takeFromParameters = (member: t.Node): t.Expression[] =>
  (member.type === "ClassMethod" ? member.params : []).flatMap((parameter, index) =>
    [parameter, ...(parameter.type === "AssignmentPattern" ? [parameter.left] : [])]
      .flatMap(takeDecorators)
      .map((decorator) => ON_PARAMETER({ decorator, index: t.numericLiteral(index) }))
      .map((wrapped) => (wrapped as t.ExpressionStatement).expression),
  );

function lowerClass(path: NodePath<t.ClassDeclaration>, decorate: () => t.Identifier): void {
  const { node, parentPath } = path;
  const id = node.id ?? path.scope.generateUidIdentifier("default");
  const self = (): t.Identifier => t.identifier(id.name);
  const applying = (decorators: t.Expression[], ...target: t.Expression[]): t.Expression =>
    t.callExpression(decorate(), [t.arrayExpression(decorators), ...target]);

  const ofClass = takeDecorators(node);
  const ofInstances: t.Expression[] = [];
  const ofStatics: t.Expression[] = [];
  for (const member of node.body.body) {
    const decorators = [...takeDecorators(member), ...takeFromParameters(member)];
    if (!decorators.length || !("key" in member)) continue;
    if (t.isClassMethod(member, { kind: "constructor" })) {
      ofClass.push(...decorators);
      continue;
    }
    const isSpelled =
      member.key.type === "Identifier" && !("computed" in member && member.computed);
    const key = isSpelled
      ? t.stringLiteral((member.key as t.Identifier).name)
      : t.cloneNode(member.key as t.Expression);
    const owner = member.static ? self() : t.memberExpression(self(), t.identifier("prototype"));
    const isField = t.booleanLiteral(member.type === "ClassProperty");
    (member.static ? ofStatics : ofInstances).push(applying(decorators, owner, key, isField));
  }
  const after = [...ofInstances, ...ofStatics];
  if (ofClass.length) after.push(t.assignmentExpression("=", self(), applying(ofClass, self())));
  if (!after.length) return;

  // The class has no name of its own inside, so that its methods see what a decorator replaces it with.
  const naming = t.expressionStatement(t.assignmentExpression("=", self(), t.thisExpression()));
  node.body.body.unshift(t.staticBlock([naming]));
  const value = { ...node, type: "ClassExpression", id: null, abstract: null } as t.ClassExpression;
  const statements: t.Statement[] = [
    t.variableDeclaration("let", [t.variableDeclarator(self())]),
    ...[t.assignmentExpression("=", self(), value), ...after].map((it) =>
      t.expressionStatement(it),
    ),
  ];
  const isExported = parentPath.isExportDeclaration();
  const exported = parentPath.isExportDefaultDeclaration() ? t.identifier("default") : self();
  if (isExported)
    statements.push(t.exportNamedDeclaration(null, [t.exportSpecifier(self(), exported)]));
  parentPath.scope.removeBinding(id.name);
  (isExported ? parentPath : path).replaceWithMultiple(statements);
}

export const legacyDecorators: PluginObj = {
  visitor: {
    Program(program) {
      const name = program.scope.generateUid("decorate");
      program.traverse({
        ClassDeclaration: { exit: (path) => lowerClass(path, () => t.identifier(name)) },
      });
      program.pushContainer("body", DECORATE({ name }));
      program.scope.crawl();
    },
  },
};
