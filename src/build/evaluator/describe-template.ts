/**
 * Residual code that holds brackets of its own persists their templates. Each is written as the call
 * that made it.
 */
import * as internal from "../../runtime/internal.ts";
import type { Template } from "../../runtime/template.ts";
import type { Shape } from "./describe-data.ts";
import { isObject } from "./snapshot.ts";

const isTemplate = (value: unknown): value is Template =>
  isObject(value) &&
  ["data", "layouts", "factories", "link"].every((key) => Object.hasOwn(value, key));

export function describeTemplate(value: unknown): Shape | undefined {
  if (!isTemplate(value)) return undefined;
  return {
    parts: [{ value: internal.template, step: "" }],
    build: ([create]) => `${create}(${JSON.stringify(value.data)})`,
  };
}
