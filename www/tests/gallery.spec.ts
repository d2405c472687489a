import { auditScreens } from "./support/audit";
import { guidesIn, titleIn } from "./support/guides";
import type { Playground } from "./support/playground";
import { expect, test } from "./support/test";

type Point = Record<"T" | "p" | "k1" | "k2" | "value", number> & { coalition: string };

const follow = (app: Playground, name: string) =>
  app.page.getByRole("region", { name: "Gallery" }).getByRole("link", { name }).click();

/** Opens a plot from the menu, and reads its points back from the export. */
async function plotted(app: Playground, name: string, curves: number): Promise<Point[]> {
  await app.open();
  await app.choose("Gallery", titleIn("gallery", name));
  await expect(app.view.locator(".curve")).toHaveCount(curves);
  await app.settled();
  const cells = (line: string) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const [head = "", ...lines] = (await app.export("CSV")).text.trim().split(/\r?\n/);
  expect(lines.length).toBeGreaterThanOrEqual(20 * curves);
  return lines.map((line) => ({
    ...Object.fromEntries(cells(line).map((cell, i) => [cells(head)[i], Number(cell)])),
    coalition: /<<(.*)>>/.exec(line)?.[1],
  }));
}

function expectFormula(points: Point[], formula: (point: Point) => number): void {
  const wrong = (point: Point) => !(Math.abs(point.value - formula(point)) <= 1e-6 * point.value);
  expect(points.filter(wrong)).toEqual([]);
}

function expectPoint(points: Point[], where: Partial<Point>, value: number): void {
  expect(points).toContainEqual(
    expect.objectContaining({ ...where, value: expect.closeTo(value, 6) }),
  );
}

/** The originator takes 2 to 9 units of a round, and the recipient 1 to 5. */
const round = (coalition: string) =>
  (coalition.includes("o") ? 2 : 9) + (coalition.includes("r") ? 1 : 5);

test("the honest protocol by a deadline: a toss for each round that fits", async ({ app }) => {
  const points = await plotted(app, "honest-deadline", 8);
  expectFormula(points, ({ coalition, p, T }) => 1 - (1 - p) ** Math.floor(T / round(coalition)));
});

test("the honest protocol's expected time: 1/p rounds", async ({ app }) => {
  expectFormula(await plotted(app, "honest-time", 4), ({ coalition, p }) => round(coalition) / p);
});

test("the guessing recipient: one guess, 8 units after the first message", async ({ app }) => {
  const points = await plotted(app, "guessing", 4);
  expectFormula(points, ({ coalition, p, T }) => (T >= (coalition === "r" ? 9 : 2) + 8 ? p : 0));
});

// The values in the next two tests are those of PRISM-games on the authors' models.
test("the fast decoder", async ({ app }) => {
  const points = await plotted(app, "decoder", 4);
  expectPoint(points, { coalition: "r", p: 0.1, T: 100 }, 0.160465862);
  expectPoint(points, { coalition: "o,r", p: 0.01, T: 50 }, 0.024382474);
});

test("the scheduler's time and energy, for k1 = k2 from 0 to 3", async ({ app }) => {
  for (const [name, faultless, faulty] of [
    ["scheduling-time", 12, 17.1875],
    ["scheduling-energy", 1.32, 1.72],
  ] as const) {
    const points = await plotted(app, name, 4);
    const pairs = new Set(points.map(({ k1, k2 }) => `${k1}${k2}`));
    expect(pairs).toEqual(new Set(["00", "11", "22", "33"]));
    expectPoint(points, { k1: 0, p: 1 }, faultless);
    expectPoint(points, { k1: 2, p: 0.5 }, faulty);
  }
});

test("the finding about the scheduler shows in the table and in Play", async ({ app }) => {
  await app.open("#v1&gallery=scheduler");
  await expect(app.value).toHaveText("18");
  const { text } = await app.export("CSV");
  expect(new Set(text.match(/t\d_on_P\d/g))).toEqual(
    new Set([1, 2, 3, 4, 5, 6].map((task) => `t${task}_on_P1`)),
  );

  await follow(app, "In this run");
  const timeline = app.page.getByRole("table", { name: "Timeline" });
  await expect(timeline).toContainText(/wait 3, then fault1.*t2_on_P1/s);
  await expect(timeline.getByRole("cell").first()).toHaveText("18");
  await expect(timeline).not.toContainText(/worse|_on_P2/);

  await follow(app, "the table");
  await expect(app.value).toHaveText("15");
  await expect(app.rows.nth(0)).toContainText("t1_on_P1");
  await expect(app.rows.nth(1)).toContainText("t2_on_P2");
  await follow(app, "the run");
  await expect(timeline).toContainText(/t2_on_P2.*optimal.*t1_on_P1.*optimal/s);
});

test("every entry fits, and has no serious axe violation", async ({ app }) => {
  test.slow();
  for (const { name, title } of guidesIn("gallery")) {
    await app.visit(`gallery=${name}`, title);
    await app.settled();
    await auditScreens(app.page.getByRole("heading", { name: title }));
  }
});
