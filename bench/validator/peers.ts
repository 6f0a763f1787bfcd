/** The same validator from the tools that people use now. Each writes compact, escaped text. */
import { createRequire } from "node:module";
import { generate } from "@babel/generator";
import { statement } from "@babel/template";
import * as t from "@babel/types";
import { _, CodeGen, Name } from "ajv";
import { ValueScope } from "ajv/dist/compile/codegen/index.js";
import type { Generator, Validator } from "./fields.ts";

const compile = (body: string): Validator =>
  new Function("data", `"use strict";${body}`) as Validator;

export const concatenation: Generator = (fields) => {
  let body = "";
  for (const { name, type, max } of fields) {
    const key = JSON.stringify(name);
    if (type === "boolean") body += `if(typeof data[${key}]!=="boolean")return${key};`;
    else {
      const size = type === "string" ? "value.length" : "value";
      body += `{const value=data[${key}];if(typeof value!=="${type}"||${size}>${max})return${key};}`;
    }
  }
  return compile(body + "return null");
};

export const ajvCodeGen: Generator = (fields) => {
  const code = new CodeGen(new ValueScope({ scope: {} }));
  const data = new Name("data");
  for (const { name, type, max } of fields) {
    const fail = (): unknown => code.return(_`${name}`);
    if (type === "boolean") code.if(_`typeof ${data}[${name}]!=="boolean"`, fail);
    else {
      const value = code.const("value", _`${data}[${name}]`);
      code.if(
        _`typeof ${value}!==${type}||${type === "string" ? _`${value}.length` : value}>${max}`,
        fail,
      );
    }
  }
  return compile(code.return(_`null`).toString());
};

interface FunctionWriter {
  (format: string, ...values: unknown[]): FunctionWriter;
  toFunction(): Validator;
}

const writeFunction = createRequire(import.meta.url)("generate-function") as () => FunctionWriter;

export const generateFunction: Generator = (fields) => {
  const write = writeFunction()('function(data){"use strict";');
  for (const { name, type, max } of fields) {
    if (type === "boolean") write('if(typeof data[%j]!=="boolean")return%j;', name, name);
    else {
      const size = type === "string" ? "value.length" : "value";
      write(
        "{const value=data[%j];if(typeof value!==%j||%s>%d)return%j;}",
        name,
        type,
        size,
        max,
        name,
      );
    }
  }
  return write("return null}").toFunction();
};

const BABEL_CHECKS = {
  string: statement(
    '{ const value = data[%%name%%]; if (typeof value !== "string" || value.length > %%max%%) return %%name%%; }',
  ),
  number: statement(
    '{ const value = data[%%name%%]; if (typeof value !== "number" || value > %%max%%) return %%name%%; }',
  ),
  boolean: statement('if (typeof data[%%name%%] !== "boolean") return %%name%%;'),
};

export const babelTemplate: Generator = (fields) => {
  const checks = fields.map(({ name, type, max }) =>
    BABEL_CHECKS[type]({
      name: t.stringLiteral(name),
      ...(type !== "boolean" && { max: t.numericLiteral(max) }),
    }),
  );
  return compile(generate(t.program(checks), { compact: true }).code + "return null");
};
