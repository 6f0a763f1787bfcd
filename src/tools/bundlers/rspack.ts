/** `staged-js/rspack`. Rspack takes webpack's plugin as it is. */
export { default } from "./webpack.ts";
