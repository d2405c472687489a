/** A label in double quotes is the user's own, backquotes and all. A lone backquote can be quoted. */
const QUOTED = /"[^"]*"|`(`|[^`]+)`/g;

/** Cuts a message of the core at its backquotes: the parts at odd places are code. */
export function splitCode(message: string): string[] {
  const parts = [];
  let from = 0;
  for (const { 0: whole, 1: code, index } of message.matchAll(QUOTED)) {
    if (code === undefined) continue;
    parts.push(message.slice(from, index), code);
    from = index + whole.length;
  }
  return [...parts, message.slice(from)];
}
