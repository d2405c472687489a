import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, initSync } from "../../../pkg/clockplay.js";
import { rehearsal } from "./rehearsal";

initSync({ module: readFileSync(new URL("../../../pkg/clockplay_bg.wasm", import.meta.url)) });

// Nobody sees a rehearsal's report, so a faulty one would only make the page slower.
test.each(rehearsal)("the rehearsal of $properties is solved", (request) => {
  const { errors, results } = check(request);
  expect(errors).toEqual([]);
  expect(results[0]?.value).toBeGreaterThan(0);
  expect(results[0]?.states).toBeGreaterThan(10_000);
});
