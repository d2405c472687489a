// Tells the comments in a text from the rest, as highlighting does, so that no edit drops one.

const QUOTED_OR_COMMENT = /["“”„″][^"“”„″\n]*["“”″]|\/\/.*/g;

const isComment = (piece: string) => piece.startsWith("//");

/** The text with spaces in the place of its comments. */
export function blankComments(text: string): string {
  return text.replace(QUOTED_OR_COMMENT, (piece) =>
    isComment(piece) ? " ".repeat(piece.length) : piece,
  );
}

export function commentsIn(text: string): string[] {
  return (text.match(QUOTED_OR_COMMENT) ?? []).filter(isComment);
}

/** Whether `name`, which must be a word, occurs outside comments and quotes. */
export function mentions(text: string, name: string): boolean {
  return new RegExp(`\\b${name}\\b`).test(text.replace(QUOTED_OR_COMMENT, " "));
}

/** The text without comments or line ends, for a field that has room for neither. */
export function inOneLine(text: string): string {
  const lines = blankComments(text).split("\n");
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" ");
}
