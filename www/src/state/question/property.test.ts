import { readFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import init, { readProperty } from "../../../../pkg/clockplay.js";
import type { PropertyForm } from "../../core/api";
import { coalitionsOf, commentsAround, forFields, writeProperty } from "./property";
import { sentence } from "./sentence";

beforeAll(async () => {
  await init({
    module_or_path: readFileSync(new URL("../../../../pkg/clockplay_bg.wasm", import.meta.url)),
  });
});

const read = (text: string) => readProperty(text) as PropertyForm;

test("the core reads back what the form writes", () => {
  const maybe = <T>(...values: T[]) => fc.constantFrom(undefined, ...values);
  const condition = fc.constantFrom('"done"', "s=2", "(s=1 | s=2) & t>0", "!done", "-x=1");
  const deadline = fc.constantFrom("5", "T", "T+1", "(T)*(2)", "max(T,2)");
  const bounded = { deadline, strict: fc.boolean() };
  const probability = { quantity: fc.constant("probability"), target: condition };
  const price = { quantity: fc.constant("price"), reward: maybe("time", "2") };
  const objective = fc.oneof(
    fc.record({ ...probability, ...bounded, operator: fc.constantFrom("F", "G") }),
    fc.record({ ...probability, ...bounded, operator: fc.constant("U"), hold: condition }),
    fc.record({ ...price, operator: fc.constantFrom("F", "Fc", "F0"), target: condition }),
    fc.record({ ...price, deadline, operator: fc.constantFrom("C", "I") }),
  );
  const goal = fc.oneof(
    fc.record({ direction: maybe("min", "max") }),
    fc.record({
      threshold: fc.record({ relation: fc.constantFrom(">=", "<"), bound: fc.constant("0.5") }),
    }),
  );
  const head = fc.record({ name: maybe("first"), coalition: maybe([], ["a", "2"], ["*"]) });
  const bare = (form: PropertyForm) => ({
    ...form,
    deadline: form.deadline?.replace(/[()]/g, ""),
    target: form.target?.replace(/^\((-.*)\)$/, "$1"),
  });
  fc.assert(
    fc.property(objective, goal, head, (...parts) => {
      const form: PropertyForm = Object.assign({ strict: false }, ...parts);
      expect(bare(read(writeProperty(form)))).toEqual(bare(form));
    }),
    { seed: 2019, numRuns: 500 },
  );
});

test("two objectives are written as they were read", () => {
  const text = '"n": <<a>>multi(Pmax=? [ G<=3 "safe" ], R{"time"}<=6 [ F "done" ])';
  expect(writeProperty(read(text))).toBe(text);
});

test.each([
  [
    '<<a,b>>Pmax=? [ F<=1 "won" ]',
    'What is the greatest probability of reaching "won" within 1 time unit that a and b together can guarantee?',
  ],
  [
    '<<>>R{"energy"}min=? [ C<=9 ]',
    "What is the least expected total energy within 9 time units that is guaranteed, whatever a and b do?",
  ],
  [
    "<<2>>P>0.5 [ s=0 U<3 s=1 ]",
    "Can b make the probability of reaching s=1 in less than 3 time units, with s=0 holding until then, more than 0.5, whatever a does?",
  ],
  [
    '<<a>>Pmin=? [ G "safe" ]',
    'What is the least probability that "safe" holds for ever that a can guarantee, whatever b does?',
  ],
  [
    '<<a>>multi(R{"time"}min=? [ F "done" ], Pmax=? [ F "won" ])',
    'How can a trade the least expected time until "done" against the greatest probability of reaching "won", whatever b does?',
  ],
  [
    '<<a>>multi(P>=0.5 [ F "won" ], R{"time"}min=? [ F "done" ])',
    'What is the least expected time until "done" that a can guarantee while making the probability of reaching "won" at least 0.5, whatever b does?',
  ],
  [
    '<<a,b>>(P>=0.5 [ F "won" ] & R{"time"}<3 [ F "done" ])',
    'Can a and b together make both the probability of reaching "won" at least 0.5 and the expected time until "done" less than 3?',
  ],
])("%s is read as a sentence", (text, expected) => {
  expect(sentence(read(text), { players: ["a", "b"], timed: true })).toBe(expected);
});

test("a plot compares all coalitions of few players, and the plain ones of many", () => {
  expect(coalitionsOf(["o", "r"])).toEqual([["o", "r"], ["o"], ["r"], []]);
  expect(coalitionsOf([..."abcd"]).map(String)).toEqual(["a,b,c,d", "a", "b", "c", "d", ""]);
});

test.each([
  ["// a\n\n// b\nP=? [ F s=1 ] // c\n// d", "// a\n\n// b\nP=? [ F s=1 ] // c\n// d"],
  ['"a//b": P=? [ F "c//d" ]; // e', '"a//b": P=? [ F "c//d" ] // e'],
  ["P=? [ // a\n F s=1 // b\n & t=2 ] // c", "P=? [ F s=1 & t=2 ] // a\n // b\n // c"],
])("writing %j anew keeps its comments", (text, expected) => {
  const { before, after } = commentsAround(text);
  expect(before + writeProperty(forFields(read(text))) + after).toBe(expected);
});
