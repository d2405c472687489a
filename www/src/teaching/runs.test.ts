// Random runs must agree with the proved value, for each question that a lesson or a gallery entry opens.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { initSync, Solution } from "../../../pkg/clockplay.js";
import type { Request, Runs } from "../core/api";
import { readGuide } from "./guide/guide";
import { sceneRequest } from "./guide/scenes";
import { shelves } from "./guide/shelves";

initSync({
  module: readFileSync(new URL("../../../pkg/clockplay_bg.wasm", import.meta.url)),
});

const SEED = 1;
const RUNS = 300;
/** Runs that are cut off take long, and a few do for a bound. */
const SLOW_RUNS = 4;
const STANDARD_ERRORS = 4;

/** Each question of a scene. A range stands for its first point, whose game is the smallest. */
function questionsOf(scene: Request): Request[] {
  const given = Object.entries(scene.constants ?? {});
  const constants = Object.fromEntries(given.map(([name, text]) => [name, text.split(":")[0]]));
  return (scene.properties ?? []).map((_, select) => ({ ...scene, constants, select }));
}

function expectAgreement({ runs, is_probability }: Runs, value: number, question: string): void {
  const least = runs.map(({ payoff, at_least }) =>
    payoff === "inf" ? Infinity : Number(payoff ?? at_least),
  );
  const mean = least.reduce((sum, payoff) => sum + payoff) / runs.length;
  if (value === Infinity) {
    expect(mean, question).toBe(Infinity);
    return;
  }
  const spread = least.reduce((sum, payoff) => sum + (payoff - mean) ** 2, 0) / runs.length;
  const variance = is_probability ? value * (1 - value) : spread;
  const margin = STANDARD_ERRORS * Math.sqrt(variance / runs.length) + 1e-6 * value;
  expect(mean, question).toBeLessThanOrEqual(value + margin);
  // Only a price that runs up for longer than a run is followed may be left as a bound.
  const isBound = runs.some(({ payoff }) => payoff === undefined);
  if (isBound) expect(value, question).toBeGreaterThan(10_000);
  else expect(mean, question).toBeGreaterThanOrEqual(value - margin);
}

test("the runs of every scene's questions agree with their values", () => {
  const questions = new Map<string, [string, Request]>();
  for (const guide of [...shelves.lesson, ...shelves.gallery].map(readGuide)) {
    for (const scene of Object.keys(guide.scenes)) {
      for (const request of questionsOf(sceneRequest(guide, scene))) {
        const property = request.properties?.[request.select ?? 0];
        const key = JSON.stringify({ ...request, properties: [property], select: 0 });
        questions.set(key, [`${guide.name}.${scene}: ${property}`, request]);
      }
    }
  }
  let sampled = 0;
  for (const [question, request] of questions.values()) {
    const solution = new Solution(request);
    const few = solution.runs(SEED, SLOW_RUNS);
    const runs = few?.runs.some(({ cut_off }) => cut_off) ? few : solution.runs(SEED, RUNS);
    const start = solution.play([])?.positions[0]?.value;
    const [result] = solution.report().results;
    solution.free();
    // A faulty model, a trade-off and a bracket have no runs.
    if (!runs) continue;
    const value = result?.subject ? start : result?.value;
    expectAgreement(runs, value === "inf" ? Infinity : Number(value), question);
    sampled++;
  }
  expect(sampled).toBeGreaterThan(50);
}, 120_000);
