import { readFileSync } from "node:fs";
import type { Locator } from "@playwright/test";
import { auditScreens, PHONE } from "./support/audit";
import { guidesIn, titleIn } from "./support/guides";
import { coin } from "./support/models";
import type { Playground } from "./support/playground";
import { expect, test } from "./support/test";

const lesson = (app: Playground) => app.page.getByRole("region", { name: "Lesson" });
const card = (app: Playground, name: string) => lesson(app).getByRole("group", { name });
const figure = (app: Playground, name: RegExp) => lesson(app).getByRole("figure", { name });

/** Edits the model as the lesson's own "A solution" shows. */
async function copySolution(app: Playground, exercise: Locator): Promise<void> {
  let { text } = await app.download(() => app.choose("File", "Save model"));
  await exercise.getByText("A solution").click();
  const added = await exercise.getByRole("insertion").allTextContents();
  for (const [i, old] of (await exercise.getByRole("deletion").allTextContents()).entries()) {
    text = text.replace(old, () => added[i] ?? "");
  }
  await app.write(app.model, text);
}

for (const [i, { name, title, text }] of guidesIn("lessons").entries()) {
  if (!text.includes("```exercise")) continue;
  test(`the exercise of ${name} fails as it starts, and passes with its solution`, async ({
    app,
  }) => {
    await app.open();
    await app.choose("Course", `${i + 1}. ${title}`);
    const exercise = card(app, "Exercise").first();
    await exercise.getByRole("button", { name: "Open the starting model" }).click();
    await exercise.getByRole("button", { name: "Check my model" }).click();
    await expect(exercise.getByRole("status")).toContainText("Not yet");
    await copySolution(app, exercise);
    await expect(exercise.getByRole("status")).toBeEmpty();
    await exercise.getByRole("button", { name: "Check my model" }).click();
    await expect(exercise.getByRole("status")).toContainText("Solved");
  });
}

test("nothing of the course is loaded until it is wanted", async ({ app }) => {
  const scripts: Promise<string>[] = [];
  app.page.on("response", (response) => {
    if (response.url().endsWith(".js")) scripts.push(response.text().catch(() => ""));
  });
  const loaded = async () => (await Promise.all(scripts)).join().includes("A cup of tea");
  await app.open();
  expect(await loaded()).toBe(false);
  await app.button("Course").click();
  await expect.poll(loaded).toBe(true);
});

test("a prediction is judged, and the solver then shows the answer", async ({ app }) => {
  await app.open("#v1&lesson=players");
  await expect(app.value).toHaveText("0.875");
  const predict = card(app, "Predict");
  await expect(predict).not.toContainText("two quick rounds");
  await predict.getByRole("button", { name: "1/2" }).click();
  await expect(predict).toContainText(/No: it is 3\/4.*two quick rounds/s);
  const colourOf = (name: string) =>
    predict
      .getByRole("button", { name })
      .evaluate((option) => getComputedStyle(option).borderColor);
  const wrong = await colourOf("1/2");
  await predict.getByRole("button", { name: "3/4" }).click();
  expect(await colourOf("3/4")).not.toBe(wrong);
  await app.button("Let the solver show it").click();
  await expect(app.value).toHaveText("0.75");
  await expect(predict).toContainText("Right");
});

test("a failed goal shows the model's value, and a faulty model its line", async ({ app }) => {
  await app.open("#v1&lesson=clocks");
  await app.button("Check my model").click();
  const goals = card(app, "Exercise").getByRole("listitem");
  await expect(goals).toContainText([/^Not met.*gives 10 /s, /^Met/, /^Met/, /^Met/]);
  await app.write(app.model, "pta\nmodule <img src=x onerror=alert(1)>");
  await app.button("Check my model").click();
  await expect(card(app, "Exercise")).toContainText("Not yet. Line 2:");
  await expect(lesson(app).locator("img")).toHaveCount(0);
});

test("an exercise says so when the editor holds the wrong model", async ({ app }) => {
  await app.open("#v1&lesson=faults");
  const status = card(app, "Exercise").getByRole("status");
  await app.button("Check my model").click();
  await expect(status).toContainText("Open the starting model first");
  await app.append("// still the door");
  await app.button("Check my model").click();
  await expect(status).toContainText("The goals use the names of the starting model");
});

test("on a low screen, a link to a plot brings all of it into sight", async ({ app }) => {
  await app.page.setViewportSize({ width: 1280, height: 720 });
  await app.open("#v1&lesson=chance");
  await lesson(app).getByRole("link", { name: "plot both cases" }).click();
  const plot = app.page.getByRole("img", { name: "Probability against Deadline T" });
  await expect(plot.locator(".legend")).toHaveText(["best", "worst"]);
  await expect(plot).toBeInViewport({ ratio: 0.99 });
});

test("rounding the instants keeps the run legal, and rounding the delays does not", async ({
  app,
}) => {
  await app.open("#v1&lesson=ticks");
  const status = figure(app, /rounding/).getByRole("status");
  // The instants are 1.6, 3.2 and 4.8.
  for (const [tenths, delays] of Object.entries({ 1: "2, 2, 1", 5: "2, 1, 2", 8: "1, 2, 1" })) {
    await app.field("Threshold ε").fill(tenths);
    await expect(status).toContainText(`become ${delays}. The model allows this run.`);
  }
  await app.field("Round the delays instead").check();
  await expect(status).toContainText("become 1, 1, 1. Illegal: “wait 1, then land”");
  await app.field("Threshold ε").fill("5");
  await expect(status).toContainText("become 2, 2, 2. Illegal: “wait 2, then land”");
});

test("both bounds are stepped through on the game's drawing", async ({ app }) => {
  await app.open("#v1&lesson=bounds");
  const [plain, blocked] = [figure(app, /Bounds/).first(), figure(app, /Bounds/).last()];
  const box = (within: Locator, state: string) =>
    within.locator(".node", { hasText: state }).locator(".bounds");
  // Ann has max(0.5, Bob's last), and Bob min(0.7, 0.3 + half of Ann's last).
  for (const [anns, bobs] of [
    ["0 to 1", "0 to 1"],
    ["0.5 to 1", "0.3 to 0.7"],
    ["0.5 to 0.7", "0.55 to 0.7"],
    ["0.55 to 0.7", "0.55 to 0.65"],
  ] as const) {
    await expect(box(plain, "ball=anns")).toHaveText(anns);
    await expect(box(plain, "ball=bobs")).toHaveText(bobs);
    await plain.getByRole("button", { name: "One step on" }).click();
  }
  // With the block the lower bound stays put, and 16 steps bring the upper to 0.6 + 0.1 / 2^7.
  await blocked.getByRole("slider").press("End");
  await expect(box(blocked, "ball=anns")).toHaveText("0.5 to 0.601");
});

test("no draft is lost to a lesson, and an attempt comes back with its lesson", async ({ app }) => {
  await app.open({ ...coin, title: "Mine" });
  await app.append("// my own work");
  await app.choose("Course", `1. ${titleIn("lessons", "clocks")}`);
  await expect(app.value).toHaveText("5");
  await app.append("// my attempt");
  await lesson(app).getByRole("link", { name: "Make a cup yourself" }).click();
  await expect(app.model).not.toContainText("my attempt");
  await app.button("Go back to your last attempt").click();
  await expect(app.model).toContainText("my attempt");
  await app.page.reload();
  await expect(app.model).toContainText("my attempt");
  await expect(card(app, "Exercise")).toBeVisible();
  await app.choose("Drafts", "Mine");
  await expect(app.model).toContainText("my own work");
  await expect(lesson(app)).toHaveCount(0);
});

test("a scene has a short link, and an attempt a long one", async ({ app, stranger }) => {
  await app.open("#v1&lesson=players");
  await lesson(app).getByRole("link", { name: "<<shop>>" }).click();
  await expect(app.value).toHaveText("0.5");
  expect(await app.share()).toBe(`${app.site}#v1&lesson=players.shop`);
  await app.append("// is this right?");
  await stranger.open(await app.share());
  await stranger.model.press("ControlOrMeta+End");
  await expect(stranger.model).toContainText("is this right?");
  await expect(lesson(stranger)).toContainText("Players and coalitions");
});

test("every short link to a lesson or the gallery that was handed out opens", async ({ app }) => {
  const links = readFileSync(new URL("frozen/guides.txt", import.meta.url), "utf8");
  await app.open();
  for (const link of links.trim().split("\n")) {
    const [shelf, name = ""] = link.split("=");
    await app.visit(link, titleIn(shelf === "lesson" ? "lessons" : "gallery", name));
  }
});

test("a link to a lesson that is not there says so", async ({ app }) => {
  for (const name of ["cloc", "clocks.pla", "clocks.constructor"]) {
    await app.open(`#v1&lesson=${name}`);
    await expect(app.notices).toContainText(`There is no lesson "${name}"`);
  }
  await app.open({ ...coin, guide: { shelf: "lesson", name: "<img src=x>" } });
  await expect(lesson(app)).toContainText("no text called “<img src=x>”");
  await app.button("Close the text").click();
  await expect(lesson(app)).toHaveCount(0);
  await expect(app.value).toBeVisible();
});

test("an embedded lesson stays embedded from one lesson to the next", async ({ app }) => {
  await app.open("#v1&embed&lesson=clocks");
  await app.button(/^Next: /).click();
  await expect(lesson(app)).toContainText("Lesson 2 of");
  await expect(app.button("Open in the playground")).toBeVisible();
  await app.page.goBack();
  await expect(lesson(app)).toContainText("Lesson 1 of");
});

test("on a phone, a link goes to the answer and a button comes back", async ({ app }) => {
  await app.page.setViewportSize(PHONE);
  await app.open("#v1&lesson=players");
  const link = lesson(app).getByRole("link", { name: "<<shop>>" });
  await link.click();
  await expect(app.value).toHaveText("0.5");
  await expect(app.value).toBeInViewport();
  await app.button("Back to the text").click();
  await expect(link).toBeInViewport();
});

test("every lesson fits, and has no serious axe violation", async ({ app }) => {
  test.slow();
  for (const { name, title } of guidesIn("lessons")) {
    await app.visit(`lesson=${name}`, title);
    await expect(lesson(app).getByRole("heading").first()).toContainText(title);
    const controls = lesson(app).locator(".option:first-child, summary, .card .primary");
    for (const control of await controls.all()) await control.click();
    await app.settled();
    await expect(lesson(app).getByText("Checking…")).toHaveCount(0);
    await expect(lesson(app).getByRole("img", { name: "Drawing…" })).toHaveCount(0);
    await auditScreens(lesson(app));
  }
});

test("a solved attempt is marked in the menu, and reopens with its verdict", async ({
  app,
  stranger,
}) => {
  await app.open("#v1&lesson=clocks");
  // The bound on the second clock may also stand on its own, for all locations.
  const { text } = await app.download(() => app.choose("File", "Save model"));
  await app.write(
    app.model,
    text.replace("x : clock;", "x : clock; y : clock;").replace("x<=6)", "x<=6) & y<=8"),
  );
  await app.button("Check my model").click();
  await expect(card(app, "Exercise")).toContainText("Solved.");
  await stranger.open(await app.share());
  await expect(card(stranger, "Exercise")).toContainText("Solved.");
  await app.page.reload();
  await expect(card(app, "Exercise")).toContainText("Solved.");
  for (const [reader, marks] of [
    [app, 1],
    [stranger, 0],
  ] as const) {
    await reader.button("Course").click();
    await expect(reader.button(/^2\. /)).toBeVisible();
    await expect(reader.button(/solved$/)).toHaveCount(marks);
  }
});

test("Undo brings back the edits that a lesson's link replaced", async ({ app }) => {
  await app.open("#v1&lesson=clocks");
  await app.append("// my attempt");
  await lesson(app).getByRole("link", { name: "Make a cup yourself" }).click();
  await expect(app.notices).toContainText("put your edits aside");
  await expect(app.model).not.toContainText("my attempt");
  await app.model.press("ControlOrMeta+z");
  await expect(app.model).toContainText("my attempt");
});

test("a lesson is solved once all its tasks are, and its prediction is remembered", async ({
  app,
}) => {
  const expectProgress = async (text: string) => {
    await app.button("Course").click();
    await expect(app.button(/^7\. /)).toContainText(text);
    await app.page.keyboard.press("Escape");
  };
  await app.open("#v1&lesson=strategies");
  const option = card(app, "Predict").getByRole("button").first();
  await option.click();
  await app.page.reload();
  await expect(option).toHaveAttribute("aria-pressed", "true");

  const [exercise, challenge] = [card(app, "Exercise"), card(app, "Challenge")];
  await app.button("Open the starting model").click();
  await copySolution(app, exercise);
  await app.button("Check my model").click();
  await expect(exercise).toContainText("Solved.");
  await expectProgress("1 of 2 done");
  await app.button("Open the starting rules").click();
  await app.write(
    app.page.getByRole("textbox", { name: "My rules" }),
    (await challenge.locator("pre").textContent()) ?? "",
  );
  await app.button("Check my rules").click();
  await expect(challenge).toContainText("Solved.");
  await expectProgress("✓ solved");
});
