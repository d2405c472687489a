import { expect, test } from "vitest";
import { splitCode } from "./quoting";

test.each([
  ["Use `<=` or `>=`.", ["Use ", "<=", " or ", ">=", "."]],
  ["The accent ``` is no `'`.", ["The accent ", "`", " is no ", "'", "."]],
  ['No label "a`b`" in `m`', ['No label "a`b`" in ', "m", ""]],
  ['Write `"`, and `"` again', ["Write ", '"', ", and ", '"', " again"]],
  ["A stray ` stays", ["A stray ` stays"]],
])("%s", (message, parts) => {
  expect(splitCode(message)).toEqual(parts);
});
