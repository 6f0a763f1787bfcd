const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

const entityOf = (character: string): string => ENTITIES[character]!;

export function escapeHtml(value: unknown): string {
  const text = String(value);
  // Most values have nothing to escape, and a test is cheaper than a replacement.
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, entityOf) : text;
}
