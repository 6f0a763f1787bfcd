export { escapeHtml } from "./escape-html.ts";
export { template } from "./template.ts";
