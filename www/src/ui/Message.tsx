import { splitCode } from "./quoting";

/** A message of the core, in which backquotes mark the model's own text. */
export function Message({ text }: { text: string }) {
  return <>{splitCode(text).map((part, i) => (i % 2 ? <code key={i}>{part}</code> : part))}</>;
}
