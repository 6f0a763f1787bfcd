import { $, bracket, type Block, type Code } from "staged-js";
import type { Data, Field, Validator } from "./fields.ts";

function checkField(data: Code<Data>, { name, type, max }: Field): Block<string | undefined> {
  switch (type) {
    case "string":
      return bracket.block(() => {
        const value = $(data)[name];
        if (typeof value !== "string" || value.length > max) return name;
      });
    case "number":
      return bracket.block(() => {
        const value = $(data)[name];
        if (typeof value !== "number" || value > max) return name;
      });
    case "boolean":
      return bracket.block(() => {
        if (typeof $(data)[name] !== "boolean") return name;
      });
  }
}

export const validatorCode = (fields: readonly Field[]): Code<Validator> =>
  bracket((data: Data) => {
    $(fields.map((field) => checkField(bracket(data), field)));
    return null;
  });

/** Before Node 24, V8 parses an arrow twice and a `function` once. */
export const validatorFunction = (fields: readonly Field[]): Code<Validator> =>
  bracket(function (data: Data) {
    $(fields.map((field) => checkField(bracket(data), field)));
    return null;
  });
