/** The Babel plugins that turn a file's dialect into JavaScript, as its tsconfig has it. */
import { createRequire } from "node:module";
import type { NodePath, PluginItem, PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { isTypeScript } from "./dialects.ts";
import { legacyDecorators } from "./legacy-decorators.ts";
import type { CompilerOptions } from "./tsconfig.ts";

const load = createRequire(import.meta.url);

/** The types of a tree's nodes, and `ParameterDecorator` if it has one. */
function syntaxOf(program: t.Program): Set<string> {
  const found = new Set<string>();
  for (const pending: t.Node[] = [program]; pending.length;) {
    const node = pending.pop()!;
    found.add(node.type === "VariableDeclaration" && /using/.test(node.kind) ? "Using" : node.type);
    if (
      node.type === "ClassMethod" &&
      node.params.some((it) => "decorators" in it && it.decorators?.length)
    )
      found.add("ParameterDecorator");
    for (const key of t.VISITOR_KEYS[node.type] ?? [])
      for (const child of [node[key as keyof t.Node]].flat())
        if (child) pending.push(child as unknown as t.Node);
  }
  return found;
}

const hasJsx = (syntax: Set<string>): boolean =>
  syntax.has("JSXElement") || syntax.has("JSXFragment");

const onEntry = (change: (program: NodePath<t.Program>) => void): PluginObj => ({
  visitor: { Program: change },
});

/** Babel would drop an import that nothing names, but the tool that compiles the JSX may name it. */
const keepFactories = onEntry((program) => {
  for (const binding of Object.values(program.scope.bindings))
    if (binding.kind === "module" && !binding.referenced) binding.reference(program);
});

/** `import a = require("a")` and `export = a`, which Babel takes only on the way to CommonJS. */
const requireStatements: PluginObj = {
  visitor: {
    TSImportEqualsDeclaration(path) {
      const { id, isExport, importKind, moduleReference: source } = path.node;
      if (source.type !== "TSExternalModuleReference" || importKind === "type") return;
      const value = t.callExpression(t.identifier("require"), [source.expression]);
      const declaration = t.variableDeclaration("const", [t.variableDeclarator(id, value)]);
      path.scope.removeBinding(id.name);
      path.replaceWith(isExport ? t.exportNamedDeclaration(declaration) : declaration);
    },
    TSExportAssignment(path) {
      const target = t.memberExpression(t.identifier("module"), t.identifier("exports"));
      path.replaceWith(
        t.expressionStatement(t.assignmentExpression("=", target, path.node.expression)),
      );
    },
  },
};

function typeErasers(
  filename: string,
  options: CompilerOptions,
  syntax: Set<string>,
): PluginItem[] {
  if (!isTypeScript(filename)) return [];
  const settings = {
    allowDeclareFields: true,
    onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax),
  };
  return [
    ...(hasJsx(syntax) ? [keepFactories] : []),
    requireStatements,
    [load("@babel/plugin-transform-typescript"), settings],
  ];
}

function canRequire(specifier: string, filename: string): boolean {
  try {
    return Boolean(createRequire(filename).resolve(specifier));
  } catch {
    return false;
  }
}

function jsxSettings(filename: string, options: CompilerOptions): object {
  const {
    jsx,
    jsxImportSource: importSource,
    jsxFactory: pragma,
    jsxFragmentFactory: pragmaFrag,
  } = options;
  const isAutomatic =
    jsx === "react" || pragma
      ? jsx?.startsWith("react-jsx")
      : jsx?.startsWith("react-jsx") || importSource || canRequire("react/jsx-runtime", filename);
  const runtime = isAutomatic ? { runtime: "automatic", importSource } : { pragma, pragmaFrag };
  return { ...runtime, throwIfNamespace: false, useSpread: true };
}

/** For older targets, TypeScript assigns a class's fields in its constructor, and skips those with no value. */
const assignsFields = ({ useDefineForClassFields, target = "esnext" }: CompilerOptions): boolean =>
  !(useDefineForClassFields ?? !/^es(\d|201\d|202[01])$/i.test(target));

/** A decorator gives a field a value, which TypeScript's plugin would refuse after `declare` or `!`. */
const dropFieldTypes = onEntry((program) =>
  program.traverse({
    ClassProperty(path) {
      if (path.node.declare || path.node.abstract) path.remove();
      else path.node.definite = null;
    },
  }),
);

const dropEmptyFields = onEntry((program) =>
  program.traverse({
    ClassProperty(path) {
      if (!path.node.value && !path.node.decorators?.length) path.remove();
    },
  }),
);

const fieldAssigners = (): PluginItem[] => [
  dropEmptyFields,
  load("@babel/plugin-transform-class-static-block"),
  [load("@babel/plugin-transform-class-properties"), { loose: true }],
  [load("@babel/plugin-transform-private-methods"), { loose: true }],
];

/** Erases the types, and leaves JSX and decorators for the tool that comes next. */
export const eraseTypes = (
  program: t.Program,
  filename: string,
  options: CompilerOptions,
): PluginItem[] => typeErasers(filename, options, syntaxOf(program));

/** Leaves only what Node runs. */
export function toJavaScript(
  program: t.Program,
  filename: string,
  options: CompilerOptions,
): PluginItem[] {
  const syntax = syntaxOf(program);
  const isLegacy =
    syntax.has("ParameterDecorator") || (syntax.has("Decorator") && options.experimentalDecorators);
  const plugins: PluginItem[] = [];
  // TypeScript's plugin drops the imports that only types use, so what turns a type into a value comes first.
  if (isLegacy && options.emitDecoratorMetadata)
    plugins.push(load("babel-plugin-transform-typescript-metadata"));
  if (isLegacy) plugins.push(legacyDecorators);
  if (syntax.has("ClassAccessorProperty") || (syntax.has("Decorator") && !isLegacy))
    plugins.push(dropFieldTypes, [
      load("@babel/plugin-proposal-decorators"),
      { version: "2023-11" },
    ]);
  const hasFields = syntax.has("ClassProperty") || syntax.has("TSParameterProperty");
  if (hasFields && isTypeScript(filename) && assignsFields(options))
    plugins.push(...fieldAssigners());
  // It puts parameter properties first in a constructor, and so before the fields that may read them.
  plugins.push(...typeErasers(filename, options, syntax));
  if (hasJsx(syntax))
    plugins.push([load("@babel/plugin-transform-react-jsx"), jsxSettings(filename, options)]);
  if (syntax.has("Using"))
    plugins.push(load("@babel/plugin-transform-explicit-resource-management"));
  return plugins;
}

export const toCommonJs = (settings: object = {}): PluginItem => [
  load("@babel/plugin-transform-modules-commonjs"),
  settings,
];
