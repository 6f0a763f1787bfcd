// Callbacks for random schemas. Each logs its call, and its value alone decides how it ends.
"use specialize";
import { log } from "./observe.js";

export const DENIED = ["deny", 13];
export const FATAL = ["boom", 66];

function holds(value, signs) {
  if (typeof value !== "object" || value === null) return signs.includes(value);
  return Object.values(value).some((member) => signs.includes(member));
}

function enter(name, value) {
  log("callback", name, value);
  if (holds(value, FATAL)) throw new RangeError(`${name} has failed`);
}

export const accepts = (name) => (value) => {
  enter(name, value);
  return !holds(value, DENIED);
};

export const addsIssues = (name) => (value, context) => {
  enter(name, value);
  if (!holds(value, DENIED)) return;
  context.addIssue({ code: "custom", message: name, path: ["inner"] });
  context.addIssue(`${name} again`);
};

export const wraps = (name) => (value) => {
  enter(name, value);
  return [value];
};

export const passes = (name) => (value) => {
  enter(name, value);
  return value;
};

export const gives = (name, value) => (context) => {
  log("callback", name, context?.issues.length);
  return value;
};

export const afterTicks = (ticks, callback) => async (value, context) => {
  for (let tick = 0; tick < ticks; tick++) await tick;
  return callback(value, context);
};

/** It throws where the callback does, whereas an async function would reject. */
export const promising = (callback) => (value, context) =>
  Promise.resolve(callback(value, context));
