/* eslint-disable @typescript-eslint/no-require-imports */
// The packages that build.js marks. With `require`, only a program that imports one waits for it to load.
module.exports = {
  "json-logic-js": () => require("json-logic-js"),
  zod: () => require("zod"),
};
