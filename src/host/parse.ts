import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import { withDialects } from "./dialects.ts";

export const parseFile = (text: string, filename: string): t.Program =>
  withDialects(filename, (options) => parse(text, options)).program;
